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

describe('the late chunks', () => {
  const script = (body) => `
    const { loadProps, Prop, PropsError, t } = require('nestjs-props');
    class Config {}
    Prop({ type: t.port })(Config.prototype, 'a');
    ${body}
    console.log(Object.keys(require.cache).filter((path) => path.includes('/dist/')).map((path) => require('node:path').basename(path)).join());`;
  const loading = (file) =>
    `try { loadProps({ file: ${JSON.stringify(file)}, classes: [Config] }); } catch {}`;

  it.each([
    [fileWith('a=1'), 'index.js,core.js'],
    ['absent.properties', 'index.js,core.js'],
    [fileWith('a=${N:1}'), 'index.js,core.js,placeholders.js,text.js'],
  ])('are loaded only when their code is used (%#)', (file, files) => {
    expect(node(['-e', script(loading(file))]).stdout).toBe(`${files}\n`);
  });

  it('stay with their own core when a test resets the modules', () => {
    const body = `
      for (const path of Object.keys(require.cache)) delete require.cache[path];
      try { loadProps({ overrides: { a: {} }, classes: [Config] }); } catch (error) { console.log(error instanceof PropsError); }`;
    expect(node(['-e', script(body)]).stdout).toMatch(/^true\n(?!.*core)/);
  });
});
