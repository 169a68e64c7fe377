import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { loadProps, parseProperties } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith, folderWith, projectWith } from '../support/files';
import { problemOf } from '../support/problems';
import { node } from '../support/processes';

const MIB = 2 ** 20;

it('reads 16 MiB and refuses one byte more', () => {
  const text = `a=${'x'.repeat(16 * MIB - 2)}`;
  expect(loadProps({ file: fileWith(text) }).warnings).toEqual([]);
  expect(problemOf(() => loadProps({ file: fileWith(`${text}x`) })).code).toBe('limit');
});

it('stops reading an endless device', () => {
  expect(problemOf(() => loadProps({ file: '/dev/zero' })).code).toBe('limit');
});

// Quadratic work on inputs of this size would never finish.
describe.each(['auto', 'java'] as const)("large inputs in '%s'", (syntax) => {
  it.each([
    ['runs of spaces', `a${' '.repeat(MIB)}=x${' '.repeat(MIB)}y`, MIB + 2],
    ['runs of backslashes', `a=${'\\'.repeat(2 * MIB)}`, MIB],
    ['continuation lines', `a=${'x,\\\n'.repeat(MIB / 4)}`, MIB / 2],
    ['CR line ends and duplicates', 'a=x\r'.repeat(MIB / 4), 1],
  ])('%s', (_name, text, length) => {
    expect(parseProperties(text, { syntax }).get('a')).toHaveLength(length);
  });
});

it('reports a key of 16 MiB in a few lines', () => {
  const file = fileWith(`${'a'.repeat(16 * MIB - 1)}=`);
  expect(problemOf(() => loadProps({ file, strict: true })).key!.length).toBeLessThan(1000);
});

it('loads 16 MiB of short lines within a 512 MiB heap', () => {
  const script = `
    const { writeFileSync } = require('node:fs');
    const { fromFile, Prop, t } = require('nestjs-props');
    writeFileSync('big.properties', Array.from({ length: 98e4 }, (_, n) => 'App.k-' + n + '=' + n % 1000).join('\\n'));
    class Config {}
    Prop({ type: Number, key: 'app.k979999' })(Config.prototype, 'last');
    Prop({ type: t.record(String), key: 'app.labels' })(Config.prototype, 'labels');
    console.log(fromFile(Config, 'big.properties').last);`;
  expect(node(['--max-old-space-size=512', '-e', script], projectWith({})).output).toBe('999\n');
});

it('stops at links that double the folders at each level', () => {
  const directory = folderWith(
    Object.fromEntries(Array.from({ length: 26 }, (_, level) => [`.${level}/.keep`, ''])),
  );
  for (let level = 0; level < 25; level++) {
    for (const name of ['a', 'b'])
      symlinkSync(`../.${level + 1}`, join(directory, `.${level}`, name));
  }
  expect(problemOf(() => load({ a: {} }, '', { directory: join(directory, '.0') })).code).toBe(
    'limit',
  );
});

it('holds a file that a field reads to 16 MiB', () => {
  const directory = folderWith({ a: 'x'.repeat(16 * 2 ** 20 + 1) });
  expect(problemOf(() => load({ a: {} }, '', { directory }))).toMatchObject({
    code: 'limit',
    key: 'a',
  });
});

it('leaves the heap flat, reads the same files after chdir, and lets a process that watches exit', () => {
  const script = `
      const { loadProps, Prop } = require('nestjs-props');
      const classes = ['a', 'b'].map((name) => { class C {} Prop({ type: String })(C.prototype, name); return C; });
      const overrides = {};
      const props = loadProps({ file: 'app.properties', classes, overrides, watch: true, logger: false });
      process.chdir('..');
      const heapAfter = async (count) => {
        for (let n = 0; n < count; n++) { overrides['ab'[n % 2]] = String(n); await props.reload(); }
        gc();
        return process.memoryUsage().heapUsed;
      };
      heapAfter(2000).then(async (before) => console.log((await heapAfter(10_000)) - before < 2 ** 20));`;
  expect(
    node(['--expose-gc', '-e', script], projectWith({ 'app.properties': 'a=1\na=2\nb=1' })),
  ).toMatchObject({ status: 0, output: 'true\n' });
});

it('classes that have failed use up no limit', () => {
  const props = loadProps({ overrides: { good: '1', bad: 'x', many: Array(2000).fill('a') } });
  const Bad = classOf({ bad: { type: Number }, many: { type: [String] } });
  for (let call = 0; call < 220; call++)
    expect(problemOf(() => props.get(Bad)).code).toBe('invalid');
  expect(props.get(classOf({ good: {} })).good).toBe('1');
});
