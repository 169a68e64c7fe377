import { errorOf } from '../problems/props-error';
import type { ConfigClass } from '../slots/model';
import type { PropOptions } from './decorators';

/**
 * What an option must be, in words and as a test. `mistakesInParts` then looks into a value that has
 * passed the test.
 */
export type Rule = readonly [
  expected: string,
  test: (value: unknown) => boolean,
  mistakesInParts?: (value: never) => string[],
];

export const ANYTHING: Rule = ['anything', () => true];
export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
export const TEXT: Rule = ['a string', (value) => typeof value === 'string'];
export const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];
export const VARIABLES: Rule = ["a variable's name, or a list of them", oneOrMore(isName)];

export function isClass(value: unknown): value is ConfigClass {
  return typeof value === 'function' && value.prototype !== undefined;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isName(value: unknown): value is string {
  return typeof value === 'string' && value.trim() !== '';
}

export function listOf(test: Rule[1]): Rule[1] {
  return (value) => Array.isArray(value) && [...(value as unknown[])].every(test);
}

export function oneOrMore(test: Rule[1]): Rule[1] {
  return (value) => test(value) || listOf(test)(value);
}

/** Says what to write in place of an option that does not exist, if that can be guessed. */
type Suggest = (name: string, known: readonly string[]) => string | undefined;

/** What is wrong with an options object. The values are not repeated, as they may be secrets. */
export function mistakesIn(
  options: unknown,
  rules: Readonly<Record<string, Rule>>,
  suggest?: Suggest,
): string[] {
  if (!isObject(options)) return ['the options must be an object'];
  const mistakes: string[] = [];
  for (const name of Object.keys(options)) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      const known = Object.keys(rules);
      const fix = suggest?.(name, known) ?? `there are ${known.join(', ')}`;
      mistakes.push(`"${name}" is not an option: ${fix}`);
    } else if (options[name] !== undefined) {
      const [expected, test, mistakesInParts] = rule;
      if (!test(options[name])) mistakes.push(`the ${name} option must be ${expected}`);
      else if (mistakesInParts) mistakes.push(...mistakesInParts(options[name] as never));
    }
  }
  return mistakes;
}

export const PROP_RULES: Record<keyof PropOptions, Rule> = {
  key: ['a name', isName],
  default: ANYTHING,
  defaultFrom: FUNCTION,
  requiredIf: FUNCTION,
  env: VARIABLES,
  type: ANYTHING,
  optional: BOOLEAN,
  secret: BOOLEAN,
  aliases: ['a list of keys', listOf(isName)],
  description: TEXT,
};

/** Checks an options object, and throws one error that lists every mistake. */
export function checkOptions(
  options: unknown,
  rules: Readonly<Record<string, Rule>>,
  suggest?: Suggest,
): void {
  const mistakes = mistakesIn(options, rules, suggest);
  if (mistakes.length > 0) {
    throw errorOf(mistakes.map((message) => ({ code: 'definition', message })));
  }
}

export function fits(options: unknown, rules: Readonly<Record<string, Rule>>): boolean {
  return mistakesIn(options, rules).length === 0;
}
