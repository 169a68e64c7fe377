import { parseArgs } from 'node:util';
import { reasonOf } from '../problems/finding';
import { WrongCall } from './terminal';

export const HELP = `Usage: nestjs-props COMMAND MODULE [flags]
       nestjs-props generate FILE...

MODULE is the compiled file that starts the application, such as dist/main.js,
or a file that exports the root module or an options object. The application
is not started.

Commands:
  check      Report every problem of every class
  explain    Show each key's value, its origin and what it overrode
  template   Print a commented .properties file
  docs       Print a Markdown table of the keys
  schema     Print a JSON Schema, for an editor's completion in YAML and JSON
  generate   Print config classes for .properties, YAML, JSON or .env files

Flags for check and explain:
  --file PATH        Read this file instead of the module's (may be repeated)
  --env-file PATH    The same, for a .env file
  --profile NAME     Use this profile instead of the module's (may be repeated)
  --strict           Treat keys that nothing reads as errors
  --fail-on-warning  Treat warnings as errors
  --json             Print JSON

Other flags:
  --env              With template: print a .env.example
  -h, --help         Show this help
  -v, --version      Show the version

Exit status: 0, 1 for a bad configuration, 2 for a wrong call.`;

const OPTIONS = {
  file: { type: 'string', multiple: true },
  'env-file': { type: 'string', multiple: true },
  profile: { type: 'string', multiple: true },
  strict: { type: 'boolean' },
  'fail-on-warning': { type: 'boolean' },
  json: { type: 'boolean' },
  env: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type ParsedArguments = ReturnType<
  typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>
>;
export type Flags = Readonly<ParsedArguments['values']>;

const LOADING_FLAGS = ['file', 'env-file', 'profile', 'strict', 'fail-on-warning', 'json'];
const FLAGS_OF = {
  check: LOADING_FLAGS,
  explain: LOADING_FLAGS,
  template: ['env'],
  docs: [],
  schema: [],
  generate: [],
};

export interface Invocation {
  readonly command: keyof typeof FLAGS_OF;
  /** The application's file, or for `generate` the configuration files. */
  readonly paths: readonly [string, ...string[]];
  readonly flags: Flags;
}

export function readArguments(args: string[]): Invocation | 'help' | 'version' {
  const { values: flags, positionals } = parseFlags(args);
  if (flags.help) return 'help';
  if (flags.version) return 'version';

  const [command, first, ...more] = positionals;
  if (!isCommand(command)) {
    const cause = command ? `"${command}" is no command` : 'a command is missing';
    throw wrongCall(`${cause}: pass check, explain, template or docs, or else schema or generate`);
  }
  if (first === undefined) {
    const [what, example] =
      command === 'generate' ? ['a file', 'app.properties'] : ['a module', 'dist/app.module.js'];
    throw wrongCall(`pass ${what}, as in: nestjs-props ${command} ${example}`);
  }
  if (more[0] !== undefined && command !== 'generate') {
    throw wrongCall(`"${more[0]}" is one argument too many: pass one module`);
  }
  const allowed: readonly string[] = FLAGS_OF[command];
  const foreign = Object.keys(flags).find((flag) => !allowed.includes(flag));
  if (foreign) throw wrongCall(`--${foreign} does not go with ${command}`);
  if (flags.file?.includes('')) throw wrongCall('--file needs a path');
  if (flags['env-file']?.includes('')) throw wrongCall('--env-file needs a path');
  return { command, paths: [first, ...more], flags };
}

function parseFlags(args: string[]): ParsedArguments {
  try {
    return parseArgs({ args, allowPositionals: true, options: OPTIONS });
  } catch (error) {
    throw wrongCall(reasonOf(error).replace(/\. To specify[^]*/, ''));
  }
}

function isCommand(word: string | undefined): word is Invocation['command'] {
  return word !== undefined && Object.hasOwn(FLAGS_OF, word);
}

function wrongCall(message: string): WrongCall {
  return new WrongCall(`${message}\nSee nestjs-props --help.`);
}
