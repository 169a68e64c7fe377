import { parseProperties } from 'nestjs-props';
import { load } from '../support/classes';
import { problemsOf, recorder } from '../support/problems';

const r = String.raw;
const SAME = Symbol('as in auto');

/** The values, or the line that is refused. */
function read(text, syntax) {
  try {
    return Object.fromEntries(parseProperties(text, { syntax, logger: false }));
  } catch {
    const [problem] = problemsOf(() => parseProperties(text, { syntax, logger: false }));
    expect(problem!.code).toBe('syntax');
    return problem!.origin!.line;
  }
}

describe.each([
  ['later separators are text', 'u=http://h:1/?q=2', { u: 'http://h:1/?q=2' }, SAME],
  ['a colon separates', 'a: 1\nb : x=y', { a: '1', b: 'x=y' }, SAME],
  ['outer spaces', ' \tk = v  ', { k: 'v' }, { k: 'v  ' }],
  ['a space in a key', 'my key=v', { 'my key': 'v' }, { my: 'key=v' }],
  ['a space as the separator', 'a=1\nb 2', 2, { a: '1', b: '2' }],
  ['a colon after a space in the key', 'u http://h', 1, { u: 'http://h' }],
  ['a bare word', '\n\nflag', 3, { flag: '' }],
  ['a section title', '[db]\na=1', 1, { '[db]': '', a: '1' }],
  ['escaped separators in a key', r`a\:b\=c\ d:1`, { 'a:b=c d': '1' }, SAME],
  ['no inline comments', 'a=1 # one', { a: '1 # one' }, SAME],
  ['comment lines', '#\n  ! x=1\na=1', { a: '1' }, SAME],
  ['a comment is never continued', '# x\\\na=1', { a: '1' }, SAME],
  ['continuation', 'a=1,\\\n   2,\\\r\n\t3\rb=4', { a: '1,2,3', b: '4' }, SAME],
  ['a continued line is no comment', 'a=1\\\n  #2', { a: '1#2' }, SAME],
  ['a blank line ends a continuation', 'a=1\\\n\nb=2', { a: '1', b: '2' }, SAME],
  ['continuation in a key', 'a\\\n  b=1', { ab: '1' }, SAME],
  ['continuation at the end', 'a=1\\', { a: '1' }, SAME],
  ['an escaped final backslash', 'a=1\\\\\nb=2', { a: '1\\', b: '2' }, SAME],
  ['every escape', r`a=x\t\n\r\f\\\=\:\#\!\"\'\/\ y`, { a: 'x\t\n\r\f\\=:#!"\'/ y' }, SAME],
  ['unicode escapes', 'a=\\u00e9e\\uD83D\\uDE00', { a: 'ée😀' }, SAME],
  ['a kept space', 'a=\\ x\\ ', { a: ' x ' }, SAME],
  ['a drive path', r`a=C:\temp\new`, { a: r`C:\temp\new` }, { a: 'C:\temp\new' }],
  ['a path that looks like \\u', 'a=C:\\users', { a: 'C:\\users' }, 1],
  ['a path is not continued', 'a=C:\\x\\\nb=2', { a: 'C:\\x\\', b: '2' }, { a: 'C:xb=2' }],
  ['a drive alone', 'a=D:\\\nb=2', { a: 'D:\\', b: '2' }, { a: 'D:b=2' }],
  ['a path on the next line', 'a=\\\n  C:\\tmp', { a: 'C:\\tmp' }, { a: 'C:\tmp' }],
  ['an escaped path', r`a=C:\\temp`, { a: r`C:\temp` }, SAME],
  ['a network path', r`a=\\host\tmp`, { a: r`\\host\tmp` }, { a: '\\host\tmp' }],
  ['a relative path', r`a=..\tmp`, { a: r`..\tmp` }, { a: '..\tmp' }],
  ['dots before \\uXXXX', 'a=.\\u00e9', { a: '.é' }, SAME],
  ['a regular expression', r`a=\d+\.\s`, { a: r`\d+\.\s` }, { a: 'd+.s' }],
  ['an escaped comma', r`a=1\,2\t`, { a: '1\\,2\t' }, { a: '1,2\t' }],
  ['the last duplicate', 'a=1\na=2', { a: '2' }, SAME],
  ['a no-break space', 'a\u00a0=\u00a01', { a: '1' }, { 'a\u00a0': '\u00a01' }],
])('%s', (_name, text, auto, java) => {
  it("in 'auto'", () => expect(read(text, 'auto')).toEqual(auto));
  it("in 'java'", () => expect(read(text, 'java')).toEqual(java === SAME ? auto : java));
});

it.each([
  [' a b = c:\\t=1 \\\n# x\nd=2', { 'a b': 'c:\\t=1 \\', d: '2' }],
  ['a=\u00851\u0085', { a: '1' }],
  ['a=1\nb: 2', 2],
])("'plain' reads %j as key=value and nothing more", (text, expected) => {
  expect(read(text, 'plain')).toEqual(expected);
});

it('keeps the names that objects have as ordinary keys', () => {
  expect([...parseProperties('__proto__=1\nconstructor=2')]).toEqual([
    ['__proto__', '1'],
    ['constructor', '2'],
  ]);
});

it("reports every malformed line, mentions 'java', and quotes none", () => {
  const problems = problemsOf(() => parseProperties('a=1,\\\n 2\nhunter2\r\n\r\nswordfish x'));
  expect(problems.map(({ origin }) => origin!.line)).toEqual([3, 5]);
  expect(problems[0]!.message).toContain("'java'");
  expect(JSON.stringify(problems)).not.toMatch(/hunter2|swordfish/);
});

describe('warnings', () => {
  const linesOf = (text, options = {}) =>
    load({ a: {} }, text, options).props.warnings.map(({ code, origin }) => [code, origin!.line]);

  it.each([
    ['a duplicate with another value', 'a=1\nb=2\na=3', 3],
    ['escapes beside a stray backslash', '\n' + r`a=x\new\dir`, 2],
    ['a backslash that swallows a key', 'a=logs\\\nb=2', 1],
    ['double quotes', 'a="x"', 1],
    ['single quotes', "a='x y'", 1],
  ])('name the line of %s', (_name, text, line) => {
    expect(linesOf(text)).toEqual([['ambiguous', line]]);
  });

  it.each([
    'a=1\na=1',
    r`a=\d+`,
    r`a=C:\new\dir`,
    'a=x\\\n  b=2',
    'a=x,\\\nb=2',
    'a=x\\n\\\nb=2',
    r`a=\"x\"`,
    'a="x" or "y"',
    'a="',
  ])('are not given for %j', (text) => expect(linesOf(text)).toEqual([]));

  it("of a duplicate are given in 'plain' too, but not in 'java'", () => {
    expect(linesOf('a=1\na=2', { syntax: 'plain' })).toEqual([['ambiguous', 2]]);
    expect(linesOf('a=1\na=2', { syntax: 'java' })).toEqual([]);
  });

  it('keep the quotes, also those of a variable and of list items', () => {
    const { values, props } = load({ a: { env: 'A' }, b: { type: [String] } }, 'b="x","y"', {
      env: { A: '"v"' },
    });
    expect(values).toEqual({ a: '"v"', b: ['"x"', '"y"'] });
    expect(props.warnings.map(({ key }) => key)).toEqual(['a', 'b']);
  });

  it('are logged up to 50, and all kept', () => {
    const logger = recorder();
    const text = Array.from({ length: 201 }, (_, index) => `a=${index}`).join('\n');
    const { props, file } = load({ a: {} }, text, { logger });
    expect(props.warnings).toHaveLength(200);
    expect(logger.lines).toHaveLength(51);
    expect(logger.lines[0]).toBe(
      `a: is set again with another value, which replaces that of line 1 (at ${file}:2) [duplicate-key]`,
    );
    expect(logger.lines[50]).toBe('and 150 more warnings');
  });

  it('go to the console by default', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    parseProperties('a=1\na=2');
    expect(warn).toHaveBeenCalledTimes(1);
    warn.mockRestore();
  });
});
