import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadProps } from 'nestjs-props';
import { classOf } from '../support/classes';
import { folderWith } from '../support/files';

/** Watches some files, makes an edit, and gives the first line that is logged and the value then. */
async function afterEdit(fields, files, edit) {
  const baseDir = folderWith({ 'app.properties': 'other=1', 'mount/kept': '1', ...files });
  const type = classOf(fields);
  const alive = setInterval(() => undefined, 1000);
  let props;
  const line = await new Promise((warn) => {
    const sources = { baseDir, file: 'app.properties', directory: 'mount', env: false } as const;
    props = loadProps({ ...sources, classes: [type], watch: { interval: 5 }, logger: { warn } });
    edit((name) => join(baseDir, name));
  });
  clearInterval(alive);
  props.close();
  return { line, value: Object.values(props.get(type))[0] };
}

const mounted = { 'mount/password': 'hunter2' };
const unmount = (path) => rmSync(path('mount/password'));

it.each([
  ['its default', { password: { default: 'changeme' } }, mounted, unmount],
  ['a file', { password: {} }, { ...mounted, 'app.properties': 'password=dev' }, unmount],
  [
    'a fallback',
    { pin: { secret: true } },
    { ...mounted, 'app.properties': 'pin=${password:dev}' },
    unmount,
  ],
  [
    'its default, from a file',
    { password: { default: 'changeme' } },
    { 'app.properties': 'other=1\npassword=hunter2' },
    (path) => writeFileSync(path('app.properties'), 'other=1'),
  ],
])('watch keeps a removed secret that would fall to %s', async (_, fields, files, edit) =>
  expect(await afterEdit(fields, files, edit)).toEqual({
    line: expect.stringMatching(/^kept the last good(?![^]*hunter2)[^]*no longer set/),
    value: 'hunter2',
  }),
);

it.each([
  [
    'a removed setting',
    { level: { default: 'new' } },
    { 'mount/level': 'old' },
    (path) => rmSync(path('mount/level')),
  ],
  [
    'a rotated secret',
    { password: {} },
    mounted,
    (path) => writeFileSync(path('mount/password'), 'new'),
  ],
  [
    'a secret that has moved into the mount',
    { password: {} },
    { 'app.properties': 'password=old' },
    (path) => writeFileSync(path('mount/password'), 'new'),
  ],
])('watch takes %s', async (_, fields, files, edit) =>
  expect(await afterEdit(fields, files, edit)).toEqual({
    line: expect.stringMatching(/^reloaded/),
    value: 'new',
  }),
);
