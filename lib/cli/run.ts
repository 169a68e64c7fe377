import { printable } from '../problems/printable';
import { PropsError } from '../problems/props-error';
import { type DeclaredConfiguration, readApplication } from './application';
import { HELP, type Invocation, readArguments } from './arguments';
import { catalogOf } from './catalog';
import { check } from './check';
import { docs } from './docs';
import { dryRun } from './dry-run';
import { explain } from './explain';
import { generate } from './generate/generate';
import { jsonSchema } from './json-schema/json-schema';
import { envTemplate, template } from './templates';
import { type Outcome, paintReport, toJson, WrongCall } from './terminal';
import { excuseFromFunctions, noteTopLevelLoads } from './top-level';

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
 * Reads the application. If a module throws on the stand-ins for its missing values, the missing
 * values are reported in place of that throw.
 */
async function readInvokedApplication({
  command,
  paths,
  flags,
}: Invocation): Promise<DeclaredConfiguration> {
  const topLevel = noteTopLevelLoads(flags);
  if (command !== 'check' && command !== 'explain') excuseFromFunctions();
  try {
    return await readApplication(paths[0], topLevel);
  } catch (error) {
    const { problems } = dryRun(
      { roots: topLevel, features: [], others: [], madeByNest: [] },
      flags,
    );
    throw error instanceof WrongCall && problems.length > 0 ? new PropsError(problems) : error;
  }
}

async function runCommand(invocation: Invocation): Promise<Outcome> {
  const { command, paths, flags } = invocation;
  try {
    if (command === 'generate') return { status: 0, out: generate(paths) };
    const application = await readInvokedApplication(invocation);
    switch (command) {
      case 'check':
        return check(dryRun(application, flags), flags);
      case 'explain':
        return explain(dryRun(application, flags), flags);
      case 'schema':
        return { status: 0, out: toJson(jsonSchema(application)) };
      case 'template':
        return { status: 0, out: (flags.env ? envTemplate : template)(catalogOf(application)) };
      case 'docs':
        return { status: 0, out: docs(catalogOf(application)) };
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

function version(): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it lies outside the compiled folder
  return (require('nestjs-props/package.json') as { version: string }).version;
}
