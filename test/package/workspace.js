const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { cpSync, mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const scratch = mkdtempSync(join(tmpdir(), 'nestjs-props-setups-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A project outside the checkout that has the consumer's files and these packages. */
class Workspace {
  /** @param install The command that adds packages. */
  constructor(
    name,
    packages,
    install = ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund'],
  ) {
    this.folder = join(scratch, name);
    cpSync(join(__dirname, 'consumer'), this.folder, { recursive: true });
    this.write('package.json', { private: true });
    this.installOutput = this.run(...install, ...packages);
  }

  write(name, json) {
    writeFileSync(join(this.folder, name), JSON.stringify(json));
  }

  attempt(env, command, ...args) {
    const options = {
      cwd: this.folder,
      encoding: 'utf8',
      env: { ...process.env, NO_COLOR: '1', ...env },
    };
    const { status, stdout, stderr, error } = spawnSync(command, args, options);
    return { status, output: error?.message ?? stdout + stderr };
  }

  run(command, ...args) {
    const { status, output } = this.attempt({ SERVER_PORT: '9000' }, command, ...args);
    assert.equal(status, 0, `${command} ${args.join(' ')}\n${output}`);
    return output;
  }

  /** A tool that this project installed, never the checkout's own. */
  tool(name, ...args) {
    return this.run(join(this.folder, 'node_modules/.bin', name), ...args);
  }

  /** Compiles with `tsc`, which also checks the installed declarations. */
  compile(type, compilerOptions) {
    this.write('package.json', { private: true, type });
    this.write('tsconfig.json', {
      compilerOptions: {
        target: 'es2022',
        outDir: 'dist',
        types: ['node'],
        strict: true,
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        ...compilerOptions,
      },
      exclude: ['*.test.ts', 'dist'],
    });
    this.tool('tsc');
  }
}

module.exports = { scratch, Workspace };
