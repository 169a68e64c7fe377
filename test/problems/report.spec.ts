import { inspect } from 'node:util';
import { MinLength } from 'class-validator';
import { fromFile, loadProps, Prop, Properties, t } from 'nestjs-props';
import { load } from '../support/classes';
import { fileWith, folderWith } from '../support/files';
import { errorOf, problemOf, problemsOf } from '../support/problems';

@Properties({ prefix: 'server' })
class ServerConfig {
  @Prop({ type: t.u16 }) readonly port!: number;
}

@Properties({ prefix: 'database' })
class DatabaseConfig {
  @Prop({ env: 'DATABASE_URL', description: 'Where orders are kept' }) readonly url!: string;
}

it('words every problem of every class in one report', () => {
  const baseDir = folderWith({ 'app.properties': 'server.port=80800\n[database]\ndatabse.url=x' });
  const error = errorOf(() =>
    loadProps({
      baseDir,
      file: 'app.properties',
      classes: [ServerConfig, DatabaseConfig],
      env: false,
    }),
  );
  expect(String(error).replaceAll(baseDir, 'config'))
    .toBe(`PropsError: 3 problems in the configuration

  config/app.properties:2
    this line has no "=": write it as key=value, or start it with #
    if spaces separate this file's keys from their values, set syntax: 'java'

  server.port (ServerConfig.port)
    "80800" is not a whole number from 0 to 65535
    at config/app.properties:1

  database.url (DatabaseConfig.url)
    is required: add it to config/app.properties or set DATABASE_URL
    Where orders are kept
    did you mean "databse.url" at config/app.properties:3?`);
  expect(inspect(error).match(/80800/g)).toHaveLength(1);
  expect(Object.keys(error)).toEqual([]);
});

it('shows the first 50 problems and keeps them all', () => {
  const error = errorOf(() => load({ a: { optional: true } }, 'x\n'.repeat(60)));
  expect(error.problems).toHaveLength(60);
  expect(error.message.match(/has no "="/g)).toHaveLength(50);
  expect(error.message).toMatch(/^60 problems[^]*and 10 more$/);
});

it("does not also call a malformed line's key missing", () => {
  expect(
    problemsOf(() => load({ port: {}, url: {}, other: {} }, 'port 80\nurl=${port}')).map(
      ({ code, key }) => [code, key],
    ),
  ).toEqual([
    ['syntax', undefined],
    ['missing', 'other'],
  ]);
});

it('does not also report a gap or a default that a malformed line left', () => {
  class Config {
    @Prop({ default: '' }) @MinLength(1) readonly name!: string;
    @Prop({ type: [String] }) readonly hosts!: string[];
  }
  const file = fileWith('name shop\nhosts[0] a\nhosts[1]=b');
  expect(problemsOf(() => fromFile(Config, file)).map(({ code }) => code)).toEqual([
    'syntax',
    'syntax',
  ]);
});

it.each([
  ['"80"', Number, 'quotes'],
  ["'true'", Boolean, 'quotes'],
  ['“80”', t.port, 'quotes'],
  ['80 # http', t.port, 'inline comment'],
  ['1,2 # two', [Number], 'inline comment'],
  ['1,5', Number, 'decimal comma'],
  ['1,5s', t.duration, 'decimal comma'],
])('says why %s fails', (text, type, hint) => {
  expect(problemOf(() => load({ a: { type: type as never } }, `a=${text}`)).message).toContain(
    hint,
  );
});

it('shows control characters escaped, and cuts a long value', () => {
  const error = errorOf(() =>
    load({ a: { type: Number, env: 'A' } }, '\\u001b[2J=1', {
      strict: true,
      env: { A: `\x1b[0m\n\u202e${'x'.repeat(999)}` },
    }),
  );
  expect(error.message).toContain('"\\u001b[0m\\n\\u202exxx');
  expect(error.message).not.toContain('\x1b');
  expect(error.message.length).toBeLessThan(500);
});
