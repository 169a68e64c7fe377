import { loadProps } from 'nestjs-props';
import { classOf } from '../support/classes';
import { folderWith, ROOT } from '../support/files';
import { problemOf } from '../support/problems';

afterEach(() => process.chdir(ROOT));

function hintsFor(port, prefix, name, text) {
  process.chdir(folderWith({ [name]: text }));
  const options = { [name === '.env' ? 'envFile' : 'file']: name, env: {} };
  const { message } = problemOf(() =>
    loadProps({ ...options, classes: [classOf({ port }, prefix)] }),
  );
  return message.split('\n').filter((line) => line.includes(' is set at '));
}

it.each([
  [
    'YAML at the wrong depth',
    {},
    'server',
    'a.yaml',
    'port: 1',
    /^"port" .* a\.yaml:1: .* write it as "server\.port"$/,
  ],
  [
    'a forgotten prefix',
    {},
    '',
    'a.properties',
    'server.port=1',
    /@Properties\({ prefix: 'server' }\)$/,
  ],
  [
    'a forgotten env',
    {},
    'server',
    '.env',
    'A=1\nPORT=1',
    /^PORT is set at \.env:2: .* add env: 'PORT'/,
  ],
  ["a variable's name as the key", { key: 'PORT' }, '', '.env', 'PORT=1', /add env: 'PORT'/],
  [
    'another variable',
    { env: 'HTTP_PORT' },
    '',
    '.env',
    'SERVER_PORT=1',
    /rename it to HTTP_PORT$/,
  ],
])('a missing field names %s, and says what to write', (_, port, prefix, name, text, hint) =>
  expect(hintsFor(port, prefix, name, text)).toEqual([expect.stringMatching(hint)]),
);

it('names each such key, and no key that only ends in the same letters', () =>
  expect(hintsFor({}, 'server', 'a.properties', 'a.port=1\nsupport=1\nhttpPort=1')).toEqual([
    expect.stringContaining('"a.port"'),
    expect.stringContaining('"httpPort"'),
  ]));
