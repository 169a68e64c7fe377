import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PACKAGE, ROOT } from './files';

export const BIN = join(PACKAGE, 'dist/cli/bin.js');

/** Only what a process needs, so that the machine's own variables set no field. */
export const BARE_ENV = { PATH: process.env.PATH, NO_COLOR: '1' };

export function node(args: string[], cwd = ROOT, env: Record<string, string> = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env: { ...BARE_ENV, ...env },
    encoding: 'utf8',
    timeout: 50_000,
  });
  return { status, stdout, stderr, output: stdout + stderr };
}

export function cli(args: string[], cwd = ROOT, env: Record<string, string> = {}) {
  return node([BIN, ...args], cwd, env);
}
