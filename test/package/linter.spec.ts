import { node } from '../support/processes';

const CASES = [
  ['lib/sources/key.ts', "import '../slots/slot';", 'point down'],
  ['lib/formats/properties/auto.ts', "import '../../sources/key';", 'point down'],
  ['lib/problems/limits.ts', "require('./../loader/load');", 'point down'],
  ['lib/problems/limits.ts', "export * from '..';", 'point down'],
  ['lib/binding/reader.ts', "import '../advice/typos';", 'point down'],
  ['lib/inspection/rows.ts', "import type {} from '../advice/unread-entry';", 'point down'],
  ['lib/slots/model.ts', "import type {} from './slot';", 'circle'],
  ['lib/slots/slot.ts', "import '../sources/key';", undefined],
];

const script = `
  import { Linter } from 'eslint';
  import typescript from 'typescript-eslint';
  import config from './eslint.config.mjs';
  const own = config.filter(({ plugins }) => plugins?.layers);
  const lint = ([file, code]) =>
    new Linter().verify(code, [...own, { languageOptions: { parser: typescript.parser } }], process.cwd() + '/' + file);
  console.log(JSON.stringify(${JSON.stringify(CASES)}.map(lint)));`;
const results = JSON.parse(node(['--input-type=module', '-e', script]).stdout);

it.each(CASES.map((each, index) => [...each, results[index]]))(
  'the linter, in %s, says of %s: %s',
  (_file, _code, said, messages) => {
    expect(messages).toMatchObject(said ? [{ message: expect.stringContaining(said) }] : []);
  },
);
