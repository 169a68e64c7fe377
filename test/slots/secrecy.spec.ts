import { Transform } from 'class-transformer';
import { fromMap, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith } from '../support/files';

const yaml = (text) => ({ file: { path: fileWith(text), format: 'yaml' as const } });

it.each([
  ['shared: {password: &p x}\ncopy: *p', '[redacted]'],
  ['shared: {host: &p x}\ncopy: *p', 'x'],
])('an alias has the marks of its anchor, in %j', (text, shown) => {
  expect(load({ copy: {} }, '', yaml(text)).props.explain()[0]!.value).toBe(shown);
});

it.each([() => 1n, () => Symbol.iterator, () => undefined, () => parseInt, () => ({ size: 1n })])(
  't.pem takes what its @Transform gives (%#)',
  (make) => {
    const Config = classOf({ key: { type: t.pem } });
    Transform(make)(Config.prototype, 'key');
    expect(fromMap(Config, { key: 'x' }).key).toEqual(make());
  },
);
