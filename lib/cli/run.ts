import { printable } from '../problems/printable';
import { PropsError } from '../problems/props-error';
import { HELP, type Invocation, readArguments } from './arguments';
import { catalogOf } from './catalog';
import { check } from './check';
import { docs } from './docs';
import { dryRun } from './dry-run';
import { explain } from './explain';
import { generate } from './generate/generate';
import { jsonSchema } from './json-schema/json-schema';
import { classesOf, type Program, readProgram } from './program';
import { envTemplate, template } from './templates';
import { type Outcome, paintReport, toJson, WrongCall } from './terminal';
import { giveFromFunctionsStandIns, noteTopLevelLoads } from './top-level';

export async function run(args: string[]): Promise<Outcome> {
  try {
    const invocation = readArguments(args);
    if (invocation === 'help') return { status: 0, out: HELP };
    if (invocation === 'version') return { status: 0, out: version() };
    return await runCommand(invocation);
  } catch (error) {
    if (!(error instanceof WrongCall)) throw error;
    const lines = error.message.split('\n').map(printable);
    return { status: 2, err: `nestjs-props: ${lines.join('\n')}` };
  }
}

/**
 * Reads the program. If a module throws on the stand-ins for its missing values, the missing
 * values are reported in place of that throw.
 */
async function readInvokedProgram({ command, paths, flags }: Invocation): Promise<Program> {
  const topLevel = noteTopLevelLoads(flags);
  if (command !== 'check' && command !== 'explain') giveFromFunctionsStandIns();
  try {
    return await readProgram(paths[0], topLevel);
  } catch (error) {
    const { problems } = await dryRun({ applications: [], topLevel, notChecked: [] }, flags);
    throw error instanceof WrongCall && problems.length > 0 ? new PropsError(problems) : error;
  }
}

async function runCommand(invocation: Invocation): Promise<Outcome> {
  const { command, paths, flags } = invocation;
  try {
    if (command === 'generate') return { status: 0, out: generate(paths) };
    const program = await readInvokedProgram(invocation);
    switch (command) {
      case 'check':
        return check(await dryRun(program, flags), flags);
      case 'explain':
        return explain(await dryRun(program, flags), flags);
      case 'schema':
        return { status: 0, out: toJson(jsonSchema(program)) };
      case 'template':
        if (flags.env) return { status: 0, out: envTemplate(catalogOf(program)) };
        return { status: 0, out: template(catalogOf(program)), err: noteOnEnvFlag(program) };
      case 'docs':
        return { status: 0, out: docs(catalogOf(program)) };
    }
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
    const { problems } = error;
    if (command === 'check') {
      return check({ problems, warnings: [], notes: [], classCount: 0 }, flags);
    }
    return { status: 1, err: paintReport(problems, 'problem', process.stderr) };
  }
}

function noteOnEnvFlag(program: Program): string {
  const options = classesOf(program).map(([, each]) => each);
  const readsOnlyEnvFiles =
    options.some(({ envFile }) => envFile) && options.every(({ file }) => !file);
  return readsOnlyEnvFiles
    ? 'This is a properties file, but the application reads only .env files. Pass --env for a .env.example.'
    : '';
}

function version(): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it lies outside the compiled folder
  return (require('nestjs-props/package.json') as { version: string }).version;
}
