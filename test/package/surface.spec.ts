import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { fileWith, ROOT } from '../support/files';
import { node } from '../support/processes';

const VALUES = [
  'LoadedProps',
  'Prop',
  'Properties',
  'PropsError',
  'PropsModule',
  'Secret',
  'fromConfig',
  'fromDefaults',
  'fromFile',
  'fromMap',
  'loadProps',
  'parseProperties',
  't',
  'toMap',
  'toPlain',
];
const TYPES = [
  'ConfigClass',
  'Explanation',
  'LoadOptions',
  'Origin',
  'ParseOptions',
  'Problem',
  'ProblemCode',
  'PropOptions',
  'PropType',
  'PropertiesOptions',
  'PropsModuleAsyncOptions',
  'PropsModuleOptions',
  'ReadOptions',
];

it('exports these values, to require and to import', () => {
  expect(
    JSON.parse(node(['-p', 'JSON.stringify(Object.keys(require("nestjs-props")).sort())']).stdout),
  ).toEqual(VALUES);
  expect(
    node(['--input-type=module', '-e', `import { ${VALUES.join()} } from 'nestjs-props'`]),
  ).toMatchObject({ status: 0 });
});

it('exports these types beside them', () => {
  const entry = join(ROOT, 'dist/index.d.ts');
  const program = ts.createProgram([entry], { noResolve: true, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const names = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)
    .map(({ name }) => name);
  expect(names.sort()).toEqual([...VALUES, ...TYPES].sort());
});

// Programs are compiled against these. If a change is meant, update the snapshot with `jest -u`.
it('declares these types, and no others', () => {
  const code = readFileSync(join(ROOT, 'dist/index.d.ts'), 'utf8');
  const file = ts.createSourceFile('index.d.ts', code, ts.ScriptTarget.Latest);
  expect(ts.createPrinter({ removeComments: true }).printFile(file)).toMatchSnapshot();
});

it('loads neither Nest, nor class-validator, nor the command to build a class', () => {
  const script = `
    const { fromDefaults, Prop } = require('nestjs-props');
    class Config {}
    Prop({ default: 1 })(Config.prototype, 'a');
    console.log(fromDefaults(Config).a, Object.keys(require.cache).join());`;
  const { stdout } = node(['-e', script]);
  expect(stdout).toMatch(/^1 .*dist\/index\.js/);
  expect(stdout).not.toMatch(/@nestjs|class-validator|dist\/cli/);
});

it('keeps the names of what it exports', () => {
  const script = `Object.entries(require('nestjs-props')).filter(([name, { name: own = name }]) => own !== name).join()`;
  expect(node(['-p', script]).stdout).toBe('\n');
});

it('reports though its files can no longer be read', () => {
  const script = `
    const { loadProps, Prop, t } = require('nestjs-props');
    class Config {}
    Prop({ type: [t.port] })(Config.prototype, 'a');
    require('node:fs').readFileSync = () => { throw new Error('the package is gone'); };
    try { loadProps({ file: process.argv[1], classes: [Config], strict: true }); }
    catch (error) { console.log(error.message); }`;
  expect(node(['-e', script, fileWith('a=${N:x}\nb=1')]).stdout).toMatch(/^2 problems/);
});
