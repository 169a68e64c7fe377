import { parseProperties, t } from 'nestjs-props';
import { load } from '../support/classes';
import { problemOf } from '../support/problems';

const FIELDS = { name: {}, port: { type: t.port }, tags: { type: [String] } };
const TEXT = 'name=Café €\nport=80\ntags=a, b\n';
const VALUES = { name: 'Café €', port: 80, tags: ['a', 'b'] };
const CRLF = TEXT.replaceAll('\n', '\r\n');
const bytes = (text) => Buffer.from(text, 'latin1');

it.each([
  ['Notepad as UTF-8 with a mark', Buffer.from(`\ufeff${CRLF}`)],
  ['PowerShell as UTF-16', Buffer.from(`\ufeff${CRLF}`, 'utf16le')],
  ['Notepad as UTF-16 BE', Buffer.from(`\ufeff${CRLF}`, 'utf16le').swap16()],
  ['an old Mac', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('a file saved by %s gives the same values', (_name, content) => {
  const { values, props } = load(FIELDS, content);
  expect(values).toEqual(VALUES);
  expect(props.warnings).toEqual([]);
});

it('reads other bytes as Windows-1252, and names the first line and the option', () => {
  const { values, props } = load(FIELDS, bytes('port=80\r\nname=Caf\xe9 \x80\r\ntags=a,b'));
  expect(values).toEqual(VALUES);
  expect(props.warnings).toMatchObject([
    { code: 'ambiguous', origin: { line: 2 }, message: expect.stringContaining('encoding') },
  ]);
});

it('does not let one stray byte garble the rest', () => {
  const { values, props } = load(FIELDS, Buffer.concat([Buffer.from(TEXT), bytes('# \xa9')]));
  expect(values).toEqual(VALUES);
  expect(props.warnings[0]!.origin!.line).toBe(4);
});

it.each([
  ['windows-1251', bytes('a=\xc4\xe0'), 'Да'],
  ['windows-1252', bytes('a=\x80'), '€'],
  ['shift_jis', bytes('a=\x95\x5c'), '表'],
  ['utf-16le', Buffer.from('a=é', 'utf16le'), 'é'],
  ['windows-1251', Buffer.from('\ufeffa=é'), 'é'],
])('encoding %s reads %j, unless a mark says otherwise', (encoding, content, value) => {
  expect(parseProperties(content, { encoding }).get('a')).toBe(value);
});

it.each([
  ['UTF-16 with no mark', Buffer.from('a=é', 'utf16le'), undefined, /NUL.*UTF-16/],
  [
    'a cut UTF-16 file',
    Buffer.from('\ufeffa=1', 'utf16le').subarray(0, -1),
    undefined,
    /not valid utf-16le/,
  ],
  ['bytes that the named encoding lacks', bytes('a=\xe9'), 'utf-8', /not valid utf-8/],
])('refuses %s', (_name, content, encoding, message) => {
  expect(problemOf(() => parseProperties(content, { encoding }))).toMatchObject({
    code: 'syntax',
    message: expect.stringMatching(message),
    origin: { line: 1 },
  });
});

it('drops the mark from a string, and reads only its own part of a buffer', () => {
  expect(parseProperties('\ufeffa=1', { syntax: 'java' }).get('a')).toBe('1');
  expect(parseProperties(new TextEncoder().encode('xxa=1').subarray(2)).get('a')).toBe('1');
});
