import { loadProps, parseProperties } from 'nestjs-props';
import { fileWith, projectWith } from '../support/files';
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
