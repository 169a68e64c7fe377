import { chmodSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { loadProps } from 'nestjs-props';
import { fileWith, folderWith, projectWith } from '../support/files';
import { problemOf } from '../support/problems';
import { node } from '../support/processes';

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
