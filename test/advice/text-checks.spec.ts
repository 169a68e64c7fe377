import { join } from 'node:path';
import { loadProps, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { folderWith } from '../support/files';

const inFile = (option, name, content) => ({
  [option]: join(folderWith({ [name]: content }), name),
});
const inEnvFile = (text) => (/^\S+$/.test(text) && !/^["']|#/.test(text) ? text : `\`${text}\``);

/** Every way in which a text reaches the field `password`, written so that it arrives as it is. */
const SOURCES = {
  properties: (text) =>
    inFile('file', 'a.properties', `password=${text.replace(/\\/g, '\\\\').replace(/\n/g, '\\n')}`),
  yaml: (text) => inFile('file', 'a.yaml', `password: ${JSON.stringify(text)}`),
  json: (text) => inFile('file', 'a.json', JSON.stringify({ password: text })),
  envFile: (text) => inFile('envFile', '.env', `PASSWORD=${inEnvFile(text)}`),
  variable: (text) => ({ env: { PASSWORD: text } }),
  nameFile: (text) => ({ env: { PASSWORD_FILE: join(folderWith({ p: text }), 'p') } }),
  directory: (text) => ({ directory: folderWith({ password: text }) }),
  sources: (text) => ({ sources: [{ name: 'vault', values: { password: text } }] }),
  overrides: (text) => ({ overrides: { password: text } }),
};
const FILES = ['properties', 'yaml', 'json'];
const MOUNTED = ['nameFile', 'directory'];
const allBut = (...names) => Object.keys(SOURCES).filter((name) => !names.includes(name));

function warningsFor(options, field = {}) {
  const classes = [classOf({ password: { secret: true, ...field } })];
  const { warnings } = loadProps({
    classes,
    env: {},
    envPrefix: '',
    placeholders: false,
    logger: false,
    ...options,
  });
  return warnings.map(({ message }) => message).join('\n');
}

// Each row gives the sources that stay quiet. All the others warn.
describe.each([
  ['', 'is blanked', [...FILES, 'overrides']],
  ['encrypted:BE9Y7LKANx77X1pv1HnEoil93fPa5c9rpL/1ps48uaRT9zM8VR6mHx9yM', 'still encrypted', []],
  ['ENC(G6N718UuyPE5bHyWKyuLQSm02auQPUtm)', 'still encrypted', []],
  ['{cipher}AQB7c1f0', 'still encrypted', []],
  ['{"username":"a","password":"b"}', 'whole secret', []],
  ['hunter2\u200b', 'a zero-width space (U+200B)', []],
  ['\u200bhunter2', 'a zero-width space (U+200B)', []],
  ['a\u200b,hunter2', 'a zero-width space (U+200B)', []],
  ['“hunter2”', 'curly quotes (U+201C)', []],
  ['"hunter2"', 'has quotes', ['yaml', 'json', 'envFile', 'sources', 'overrides']],
  ['hunter2 # the old one', 'inline comment', allBut('properties', 'variable')],
  ['pa\\$word', 'has an escape', allBut('envFile')],
  ['$$2b$$10$$abc', 'has an escape', allBut('envFile')],
  ['-----BEGIN PRIVATE KEY-----\\nMIIE', 'is PEM', []],
  ['postgres://app:a/b@db/app', 'is a URL whose password', []],
  ['hunter2\n', 'ends in a line end', allBut('variable', 'sources')],
  ['undefined', 'a script prints', [...FILES, 'overrides']],
  ['<no value>', 'Go template', []],
  ['$(DB_PASSWORD)', 'not resolved', [...FILES, 'sources', 'overrides']],
  ['${DB_PASSWORD}', 'not resolved', allBut('variable', ...MOUNTED)],
  ['@db.password@', 'not resolved', allBut(...FILES)],
  ['op://vault/db/password', 'not resolved', []],
])('%j', (text, words, quiet) => {
  it.each(Object.keys(SOURCES))('from %s', (source) => {
    const said = warningsFor(SOURCES[source](text));
    if (quiet.includes(source)) expect(said).not.toContain(words);
    else expect(said).toContain(words);
    expect(said).not.toContain('hunter2');
  });
});

describe.each(Object.keys(SOURCES))('from %s', (source) => {
  it.each([
    ['[a, b]', [String], 'has brackets'],
    ['0640', Number, 'starts with 0'],
  ])('%j warns for the type that would misread it', (text, type, words) => {
    expect(warningsFor(SOURCES[source](text), { type })).toContain(words);
  });

  it('a bare $NAME warns only in a .env file', () => {
    const options = SOURCES[source]('a$SET');
    const said = warningsFor({ ...options, env: { ...options.env, SET: '1' }, placeholders: true });
    expect(said.includes('has a $ before')).toBe(source === 'envFile');
  });

  it.each([
    'Pa$$w0rd',
    "'self'",
    "'self','unsafe-inline'",
    'encrypted:no',
    'it’s',
    '“Hello”, she said, “bye”',
  ])('%j is quiet', (text) => {
    expect(warningsFor(SOURCES[source](text))).toBe('');
  });

  it('t.custom(String) takes any text', () => {
    expect(warningsFor(SOURCES[source]('ENC(abc)'), { type: t.custom(String) })).toBe('');
  });
});

describe('a required secret that is null or has no bytes', () => {
  const blanks = {
    directory: () => SOURCES.directory(''),
    sources: () => SOURCES.sources(null),
    json: () => SOURCES.json(null),
    yaml: () => inFile('file', 'a.yaml', 'password: null'),
    tilde: () => inFile('file', 'a.yaml', 'password: ~'),
  };

  it.each(Object.keys(blanks))('warns from %s, unless emptyAsUnset is false', (name) => {
    expect(warningsFor(blanks[name]())).toContain('is blanked');
    expect(warningsFor({ ...blanks[name](), emptyAsUnset: false })).toBe('');
  });

  it('is meant where a file has the bare key', () => {
    expect(warningsFor(inFile('file', 'a.yaml', 'password:'))).toBe('');
  });
});
