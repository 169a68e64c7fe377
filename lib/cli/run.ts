import { printable } from '../problems/printable';
import { PropsError } from '../problems/props-error';
import { readApplication } from './application';
import { HELP, type Invocation, readArguments } from './arguments';
import { catalogOf } from './catalog';
import { check } from './check';
import { docs } from './docs';
import { dryRun } from './dry-run';
import { envTemplate } from './env-template';
import { explain } from './explain';
import { type Outcome, WrongCall } from './outcome';
import { template } from './template';
import { paintReport } from './terminal';

export async function run(args: string[]): Promise<Outcome> {
  try {
    const invocation = readArguments(args);
    if (invocation === 'help') return { status: 0, out: HELP };
    if (invocation === 'version') return { status: 0, out: version() };
    return await runCommand(invocation);
  } catch (error) {
    if (!(error instanceof WrongCall)) throw error;
    return {
      status: 2,
      err: `nestjs-props: ${error.message.split('\n').map(printable).join('\n')}`,
    };
  }
}

async function runCommand({ command, module, flags }: Invocation): Promise<Outcome> {
  try {
    const application = await readApplication(module);
    switch (command) {
      case 'check':
        return check(dryRun(application, flags), flags);
      case 'explain':
        return explain(dryRun(application, flags), flags);
      case 'template':
        return { status: 0, out: (flags.env ? envTemplate : template)(catalogOf(application)) };
      case 'docs':
        return { status: 0, out: docs(catalogOf(application)) };
    }
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
    const { problems } = error;
    if (command === 'check') return check({ problems, warnings: [], classCount: 0 }, flags);
    return { status: 1, err: paintReport(problems, 'problem', process.stderr) };
  }
}

function version(): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it lies outside the compiled folder
  return (require('nestjs-props/package.json') as { version: string }).version;
}
