import { chmodSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { loadProps, parseProperties } from 'nestjs-props';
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

it('says that a folder is no file', () => {
  expect(problemOf(() => loadProps({ file: folderWith() }))).toMatchObject({
    code: 'file',
    message: expect.stringContaining('it is a folder'),
  });
});

it('gives the reason for an unreadable file, even an optional one', () => {
  const file = fileWith('a=1');
  chmodSync(file, 0);
  const script = `
    const { loadProps } = require('nestjs-props');
    if (process.getuid() === 0) process.setuid(65534);
    try { loadProps({ file: { path: process.argv[1], optional: true } }); } catch (error) { console.log(error.message); }`;
  expect(node(['-e', script, file]).stdout).toContain(
    `cannot read ${file}: permission denied (EACCES)`,
  );
});

it('reads a pipe to its end', () => {
  const folder = projectWith({
    'big.properties': `${'# padding\n'.repeat(50_000)}a=last`,
    'read.js': `
      const { fromFile, Prop } = require('nestjs-props');
      class Config {}
      Prop({ type: String })(Config.prototype, 'a');
      console.log(fromFile(Config, '/dev/stdin').a);`,
  });
  const output = execFileSync('sh', ['-c', 'cat big.properties | "$0" read.js', process.execPath], {
    cwd: folder,
  });
  expect(String(output)).toBe('last\n');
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
