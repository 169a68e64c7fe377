#!/usr/bin/env node
import { run } from './run';

async function main(): Promise<void> {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  // What the application prints while it is imported must not end up in JSON or a template.
  stdout.write = stderr.write.bind(stderr);
  // A reader such as `head` may close the pipe early.
  stdout.on('error', () => undefined);

  const { out = '', err = '', status } = await run(process.argv.slice(2));
  await new Promise((flushed) => stderr.write(err && `${err}\n`, flushed));
  await new Promise((flushed) => write(out && `${out}\n`, flushed));
  // The application may have left a timer or a connection open.
  process.exit(status);
}

// Node would exit with 0 if a promise in `imports` never settled, and a check would seem to pass.
process.once('beforeExit', () => {
  console.error('nestjs-props: the module, or a promise in its imports, never finished loading');
  process.exit(2);
});

void main();
