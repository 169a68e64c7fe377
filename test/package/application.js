// A project that the real `nest new` has made, in which a page of the manual can be followed.
const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { mkdirSync, readFileSync, realpathSync, renameSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { dirname, join } = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { Workspace } = require('./workspace');

const clis = new Map();

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

class Application {
  /** What the application has logged, and the line that the page says it will log. */
  log = '';
  expectedLog = undefined;

  constructor(name, major, packages) {
    const cli = clis.get(major) ?? new Workspace(`new${major}`, [`@nestjs/cli@${major}`]);
    clis.set(major, cli);
    const flags = major >= 12 ? ['--no-observe', '--skip-skills'] : [];
    cli.tool(
      'nest',
      'new',
      'app',
      '--package-manager',
      'npm',
      '--skip-git',
      '--skip-install',
      ...flags,
    );
    // Beside the tool's folder, so that it finds only the packages that it installs.
    renameSync(join(cli.folder, 'app'), `${cli.folder}-${name}`);
    this.folder = realpathSync(`${cli.folder}-${name}`);
    this.isEsm = JSON.parse(this.read('package.json')).type === 'module';
    this.shell(`npm install --prefer-offline --no-audit --no-fund "${packages.join('" "')}"`);
  }

  read(name) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  write(name, text) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
  }

  /** Runs a command that must succeed, and gives its standard output. */
  shell(command) {
    // `nest generate library` asks for a prefix only on a terminal. A line end takes its default.
    const env = { ...process.env, NG_FORCE_TTY: 'true' };
    const options = { cwd: this.folder, encoding: 'utf8', shell: true, env, input: '\n' };
    const { status, stdout, stderr } = spawnSync(command, options);
    assert.equal(status, 0, `${command}\n${stdout}${stderr}`);
    return stdout;
  }

  /** In an ES module project, a relative import ends in `.js`. */
  withEndings(code) {
    return this.isEsm ? code.replace(/((?:from|import) '\.[^']*)'/g, "$1.js'") : code;
  }

  patch(diff) {
    for (const section of diff.split(/^--- /m).slice(1)) {
      const name = section.slice(0, section.indexOf('\n'));
      for (const hunk of section.slice(name.length + 1).split('@@\n')) {
        const without = (sign) =>
          this.withEndings(
            hunk.replace(new RegExp(`^[${sign}].*\n`, 'gm'), '').replace(/^./gm, ''),
          );
        const [before, after] = [without('+'), without('-')];
        assert.ok(this.read(name).includes(before), `${name} lacks:\n${before}`);
        this.write(
          name,
          this.read(name).replace(before, () => after),
        );
      }
    }
  }

  /** Does what each code block says, in the section of a page whose heading starts with `step`. */
  follow(page, step) {
    const text = readFileSync(join(__dirname, '../../docs', page), 'utf8');
    const section = text.split(/^##+ /m).find((each) => each.startsWith(step));
    for (const [, language, code] of section.matchAll(/^```(\w+)\n([^]*?)^```$/gm)) {
      const file = /^(?:\/\/|#) (\S+)\n/.exec(code)?.[1];
      if (file) this.write(file, this.withEndings(code));
      else if (language === 'text') this.expectedLog = code.trim();
      else if (language === 'diff') this.patch(code);
      else if (language === 'sh') for (const line of code.trim().split('\n')) this.shell(line);
      else for (const each of code.split(/^\$ /m).slice(1)) this.expectOutput(each);
    }
  }

  /** @param step A command on one line, and then what it prints. */
  expectOutput(step) {
    const [command, ...expected] = step.split('\n');
    const output = this.shell(`{ ${command}; } 2>&1 || true`).replaceAll(this.folder, '/app');
    assert.equal(output, expected.join('\n'));
  }

  /** Starts a build that listens on `port`, and gives its answer. It must log no warning. */
  async answer(main, port, env) {
    const options = { cwd: this.folder, env, stdio: ['ignore', 'pipe', 'inherit'] };
    const server = spawn(process.execPath, [main], options);
    const exited = once(server, 'exit');
    let output = '';
    server.stdout.on('data', (chunk) => (output += chunk));
    try {
      for (let attempt = 0; attempt < 300 && server.exitCode === null; attempt++) {
        const response = await fetch(`http://127.0.0.1:${port}`).catch(() => undefined);
        if (response) return await response.text();
        await new Promise((resume) => setTimeout(resume, 100));
      }
      assert.fail(`the application did not start\n${output}`);
    } finally {
      server.kill();
      await exited;
      assert.doesNotMatch(output, /WARN/);
      this.log += stripVTControlCharacters(output);
    }
  }
}

module.exports = { Application, freePort };
