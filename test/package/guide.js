// Follows docs/adopting.md in an application that the real `nest new` has made.
const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { join } = require('node:path');
const { Workspace } = require('./workspace');

const GUIDE = readFileSync(join(__dirname, '../../docs/adopting.md'), 'utf8');

/** What the guide starts from: an application that uses `@nestjs/config`. */
const BEFORE = `
--- src/app.module.ts
 import { Module } from '@nestjs/common';
+import { ConfigModule } from '@nestjs/config';
@@
-  imports: [],
+  imports: [ConfigModule.forRoot({ isGlobal: true })],
--- src/app.service.ts
 import { Injectable } from '@nestjs/common';
+import { ConfigService } from '@nestjs/config';
@@
+  constructor(private readonly config: ConfigService) {}
   getHello(): string {
-    return 'Hello World!';
+    return this.config.getOrThrow('GREETING');
`;

class Application {
  constructor(major) {
    const cli = new Workspace(`new${major}`, [`@nestjs/cli@${major}`]);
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
    this.folder = `${cli.folder}-app`;
    renameSync(join(cli.folder, 'app'), this.folder);
    this.isEsm = JSON.parse(this.read('package.json')).type === 'module';
  }

  read(name) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  write(name, text) {
    writeFileSync(join(this.folder, name), text);
  }

  shell(command) {
    const options = { cwd: this.folder, encoding: 'utf8', shell: true };
    const { status, stdout, stderr } = spawnSync(command, options);
    assert.equal(status, 0, `${command}\n${stdout}${stderr}`);
    return stdout;
  }

  patch(diff) {
    for (const section of diff.split(/^--- /m).slice(1)) {
      const name = section.slice(0, section.indexOf('\n'));
      for (const hunk of section.slice(name.length + 1).split('@@\n')) {
        const without = (sign) =>
          hunk.replace(new RegExp(`^[${sign}].*\n`, 'gm'), '').replace(/^./gm, '');
        const [before, after] = [without('+'), without('-')];
        const written = this.isEsm ? after.replace(/(from '\.[^']*)'/g, "$1.js'") : after;
        assert.ok(this.read(name).includes(before), `${name} lacks:\n${before}`);
        this.write(name, this.read(name).replace(before, written));
      }
    }
  }

  /** Does what each code block of a numbered step says. */
  follow(step) {
    const text = GUIDE.split(/^## /m).find((section) => section.startsWith(`${step}. `));
    for (const [, language, code] of text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)) {
      const [first, ...rest] = code.split('\n');
      if (language === 'diff') this.patch(code);
      else if (language === 'sh') this.write(first.slice(2), code);
      else assert.equal(this.shell(first.slice(2)), rest.join('\n'));
    }
  }

  /** Starts the build, and gives its answer. Its port comes from `.env`, through `process.env`. */
  async answer(env) {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const { port } = probe.address();
    await once(probe.close(), 'close');
    this.write('.env', this.read('.env').replace(/^PORT=.*/m, `PORT=${port}`));

    const options = { cwd: this.folder, env, stdio: ['ignore', 'pipe', 'inherit'] };
    const server = spawn(process.execPath, ['dist/main.js'], options);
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
      assert.doesNotMatch(output, /WARN/);
    }
  }

  async verify() {
    this.shell('npm run build');
    assert.equal(await this.answer({}), 'Hello from .env');
    assert.equal(await this.answer({ GREETING: 'Hello from outside' }), 'Hello from outside');
    this.shell('mv .env saved && npm test && npm run test:e2e && mv saved .env');
  }
}

module.exports = async function followGuide(major, tarball) {
  const app = new Application(major);
  // Its version 12 is an ES module, which the Jest of a Nest 11 project cannot load.
  const config = `@nestjs/config@${major >= 12 ? major : 4}`;
  app.shell(`npm install --prefer-offline --no-audit --no-fund ${config} "${tarball}"`);
  app.patch(BEFORE);

  for (const step of [1, 2, 3]) app.follow(step);
  await app.verify();
  console.log(`ok  the guide in a new Nest ${major} application, beside ConfigModule`);

  app.follow(4);
  app.shell('npm uninstall --prefer-offline --no-audit --no-fund @nestjs/config');
  await app.verify();
  console.log(`ok  the guide in a new Nest ${major} application, without ConfigModule`);
};
