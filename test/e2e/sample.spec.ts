import { spawn } from 'node:child_process';
import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { projectWith, ROOT } from '../support/files';
import { BARE_ENV, cli, node } from '../support/processes';

const BUILT = join(ROOT, 'sample/dist');

async function greetingWith(env) {
  const server = spawn(process.execPath, [join(BUILT, 'main.js')], {
    env: { ...BARE_ENV, PORT: '0', ...env },
  });
  try {
    const url = await new Promise<string>((resolve, reject) => {
      let log = '';
      server.stdout.on('data', (chunk) => {
        const address = /Listening on (\S+)\n/.exec((log += chunk))?.[1];
        if (address) resolve(address);
      });
      server.on('exit', () => reject(new Error(`the sample exited:\n${log}`)));
    });
    expect(url).toMatch(/^http:\/\/(127\.0\.0\.1|\[::1\]):/);
    return await (await fetch(url)).json();
  } finally {
    server.kill();
  }
}

function copyWith(lines: string) {
  const folder = projectWith({});
  cpSync(BUILT, folder, { recursive: true });
  appendFileSync(join(folder, 'app.properties'), lines);
  return folder;
}

it('serves the values of its file', async () => {
  expect(await greetingWith({})).toEqual({
    message: 'Welcome to Corner Shop',
    currencies: ['EUR', 'USD'],
    takesPayments: false,
  });
});

it('serves those of its variables and its profile instead', async () => {
  expect(await greetingWith({ APP_SHOP_NAME: 'Kiosk', APP_PROFILE: 'production' })).toMatchObject({
    message: 'Welcome to Kiosk',
    currencies: ['EUR'],
  });
});

it('prints the report once, with no stack, and exits on a bad value', () => {
  const { status, output } = node([join(BUILT, 'main.js')], ROOT, { PORT: '80800' });
  expect(status).toBe(1);
  expect(output.match(/80800/g)).toHaveLength(1);
  expect(output).toMatch(
    /PropsError: 1 problem in the configuration\n\n {2}server.port \(ServerConfig.port\)\n.*\n {4}at env PORT\n$/,
  );
});

it('prints the report once and exits on an unknown key', () => {
  const { status, output } = node(['main.js'], copyWith('shop.colour=red'), { PORT: '0' });
  expect(status).toBe(1);
  expect(output.match(/shop\.colour/g)).toHaveLength(1);
});

it("exits without a word when Nest's logger is off, as the docs warn", () => {
  const script = `require('@nestjs/core').NestFactory.create(require('./sample/dist/app.module').AppModule, { logger: false })`;
  expect(node(['-e', script], ROOT, { PORT: '80800' })).toMatchObject({ status: 1, output: '' });
});

it('passes check', () => {
  expect(cli(['check', 'sample/dist/app.module.js'])).toMatchObject({
    status: 0,
    output: 'The configuration is valid (3 classes).\n',
  });
});

it('fails check with the problems of root and feature classes together', () => {
  const { status, stdout } = cli(
    ['check', 'app.module.js', '--json'],
    copyWith('server.port=x\ngreeting.shout=loud'),
  );
  expect(status).toBe(1);
  expect(JSON.parse(stdout).problems.map(({ field }) => field)).toEqual([
    'ServerConfig.port',
    'GreetingConfig.shout',
  ]);
});

it('holds its rule between fields, and shows its secret nowhere', () => {
  const explain = (env) => cli(['explain', 'sample/dist/app.module.js'], ROOT, env).output;
  expect(explain({ APP_SERVER_TIMEOUTS_KEEP_ALIVE: '1m' })).toContain('must not be longer');
  expect(explain({ APP_SHOP_PAYMENT_KEY: 'hunter2' })).toMatch(/paymentKey +\[redacted\]/);
});
