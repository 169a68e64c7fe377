import { cli } from '../support/processes';
import { compiled, needing } from './project';

const APP = `import { NestFactory } from '@nestjs/core';
  ${needing('Size').replace('export ', '')}
  class Service { constructor() { console.log('a provider was made'); } }
  @Module({ imports: [PropsModule.forRoot({ classes: [Size], envPrefix: '' })], providers: [Service] })
  class AppModule {}
  const started = () => console.log('the application was started');`;
const later = 'await new Promise((resume) => setTimeout(resume, 20));';

const FILES = {
  'create.js': `${APP} NestFactory.create(AppModule).then(started);`,
  'context.js': `${APP} (async () => { ${later} await NestFactory.createApplicationContext(AppModule); started(); })();`,
  'micro.js': `${APP} loadProps({}); (async () => { ${later} await NestFactory.createMicroservice(AppModule); started(); })();`,
  'never.js': `${APP} if (process.env.RUN) NestFactory.create(AppModule);`,
  'hangs.js': `${APP} setInterval(() => {}, 100); new Promise(() => {}).then(() => NestFactory.create(AppModule));`,
  'late.js': `import { NestFactory } from '@nestjs/core';
    if (process.env.RUN) import('./create.js').then(NestFactory.create);`,
  'rejects.js': `${APP} (async () => { ${later} throw new Error('no vault'); await NestFactory.create(AppModule); })();`,
  'exits.js': `${APP} process.exit(0);`,
  'throws.js':
    "function check() { throw new Error('Invalid variables:\\n  PORT is missing'); } check();",
};
const commonjs = compiled(FILES);
const esm = compiled(
  {
    'main.js': `${APP} ${later} await NestFactory.create(AppModule); started();`,
    'stuck.js': `${APP} await new Promise(() => {}); await NestFactory.create(AppModule);`,
  },
  'module',
);

it.each([
  ['create.js', commonjs],
  ['context.js', commonjs],
  ['micro.js', commonjs],
  ['main.js', esm],
])(
  'check takes the root module that %s hands to NestFactory, and starts nothing',
  (file, folder) => {
    expect(cli(['check', file], folder, { SIZE: '1' })).toMatchObject({
      status: 0,
      output: 'The configuration is valid (1 class).\n',
    });
    expect(cli(['check', file], folder)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('set SIZE'),
    });
  },
);

it.each(['explain', 'template', 'docs', 'schema'])('%s takes such a file too', (command) =>
  expect(cli([command, 'create.js'], commonjs, { SIZE: '1' })).toMatchObject({
    status: 0,
    stderr: command === 'explain' ? 'Loaded 1 value: 1 from variables\n' : '',
    stdout: expect.stringContaining('size'),
  }),
);

it.each(['never.js', 'hangs.js'])('%s never calls NestFactory, so its calls are checked', (file) =>
  expect(cli(['check', file], commonjs)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('set SIZE'),
  }),
);

it.each([
  ['late.js', commonjs, /never called NestFactory/],
  ['stuck.js', esm, /never finished loading/],
  ['rejects.js', commonjs, /no vault\nIt was thrown at .*rejects\.js:\d+/],
  ['exits.js', commonjs, /ended the process before it could be checked/],
  [
    'throws.js',
    commonjs,
    /Invalid variables:\n {2}PORT is missing\nIt was thrown at check \(.*throws\.js:\d+/,
  ],
])('%s ends with a clear message', (file, folder, message) =>
  expect(cli(['check', file], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  }),
);
