#!/usr/bin/env node
import { run } from './run';

async function main(): Promise<void> {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  // What the application prints while it is imported must not end up in JSON or a template.
  stdout.write = stderr.write.bind(stderr);
  // A failed write is handled in that write's callback, so the `error` event needs no action.
  for (const stream of [stdout, stderr]) stream.on('error', () => undefined);

  const { out = '', err = '', status } = await run(process.argv.slice(2));
  const tell = (text: string): Promise<unknown> =>
    new Promise((flushed) => stderr.write(text && `${text}\n`, flushed));
  await tell(err);
  const failure = await new Promise<NodeJS.ErrnoException | null | undefined>((flushed) =>
    write(out && `${out}\n`, flushed),
  );
  // A reader such as `head` may close the pipe early, and has what it wanted.
  const isLost = failure && out !== '' && failure.code !== 'EPIPE';
  if (isLost) await tell(`nestjs-props: cannot write the output: ${failure.message}`);
  // The application may have left a timer or a connection open.
  process.off('exit', failEarlyExit);
  process.exit(isLost ? status || 2 : status);
}

/** If the application's code calls `process.exit(0)`, a check must not seem to have passed. */
function failEarlyExit(): void {
  console.error('nestjs-props: the application ended the process before it could be checked');
  process.exitCode = 2;
}

process.on('exit', failEarlyExit);

void main();
