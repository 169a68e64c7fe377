import { spawnSync } from 'node:child_process';
import { BIN, node } from '../support/processes';
import { compiled, needing } from './project';

const folder = compiled({
  'options.js': `${needing('A')} export default { file: 'a.properties', classes: [A] };`,
  'a.properties': 'a=1\na=2',
  'env.js': `${needing('A')} export default { envPrefix: 'X_', classes: [A] };`,
  'a.env': 'X_A=1',
  'wide.js': `class C { @Prop({ type: t.record(String) }) r!: object } export default { file: 'wide.properties', classes: [C] };`,
  'wide.properties': `r.big=${'x'.repeat(200_000)}\n${Array.from({ length: 3000 }, (_, n) => `r.k${n}=1`).join('\n')}`,
});
const shell = (line) =>
  spawnSync('sh', ['-c', `"$0" "$1" ${line}`, process.execPath, BIN], {
    cwd: folder,
    encoding: 'utf8',
  });

it.each([
  ['template options.js > /dev/full', 2],
  ['check options.js --fail-on-warning', 1],
  ['check env.js', 1],
  ['check env.js --env-file a.env --fail-on-warning', 0],
  ['check options.js 2>&-', 0],
  ['check options.js 2>/dev/full', 0],
])('%s exits with %i', (line, status) => expect(shell(line).status).toBe(status));

it('explain does not pad every row to one long value', () => {
  expect(shell('explain wide.js').stdout.length).toBeLessThan(500_000);
});

it.each(['commonjs', 'module'] as const)(
  'an uncaught error in a %s file shows the report, and only the frame of the call',
  (format) => {
    const project = compiled({ 'top.js': `${needing('A')} loadProps({ classes: [A] });` }, format);
    const { status, stderr } = node(['top.js'], project);
    expect(status).toBe(1);
    expect(stderr).toMatch(/PropsError: 1 problem[^]*is required[^]*top\.js:\d+/);
    expect(stderr).not.toMatch(/at .*(?:dist\/|node:internal)/);
  },
);
