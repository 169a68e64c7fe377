import { WARNING_RULES } from '../problems/warning-rules';
import { isTypo } from './typos';

/** The options of `@nestjs/config` and its relatives, and what does their job here. */
const FOREIGN_OPTIONS = new Map([
  ['envFilePath', 'write envFile, and reverse the list: here the last file wins'],
  ['ignoreEnvFile', 'leave envFile out'],
  ['ignoreEnvVars', 'write env: false'],
  ['skipProcessEnv', 'write env: false'],
  ['expandVariables', 'leave it out, as ${NAME} is expanded by default'],
  ['cache', 'leave it out, as each value is read once'],
  ['load', 'list classes with @Prop fields in classes'],
  ['schema', 'list classes with @Prop fields in classes'],
  ['validate', 'give each @Prop a type, or class-validator decorators'],
  ['validationSchema', "give each field's schema as the type of its @Prop"],
  ['path', 'write file, or envFile for a .env file'],
  ['prefix', 'write envPrefix for variables, or @Properties({ prefix }) for keys'],
  ['global', 'write isGlobal'],
]);

/** What to write in place of an option that does not exist. */
export function suggestOption(name: string, known: readonly string[]): string | undefined {
  const given = name.toLowerCase();
  const meant = known.find((each) => {
    const option = each.toLowerCase();
    return given === option || isTypo(given, option);
  });
  return FOREIGN_OPTIONS.get(name) ?? (meant && `write ${meant}`);
}

/** The rule whose name shares the most pairs of letters with a name that is no rule. */
export function findNearestRule(name: string): string {
  const given = letterPairsOf(name.toLowerCase());
  const likeness = (rule: string): number => {
    const own = letterPairsOf(rule);
    return [...own].filter((pair) => given.has(pair)).length / (own.size + given.size);
  };
  return WARNING_RULES.reduce((best, rule) => (likeness(rule) > likeness(best) ? rule : best));
}

function letterPairsOf(word: string): Set<string> {
  return new Set(Array.from(word, (_, at) => word.slice(at, at + 2)));
}
