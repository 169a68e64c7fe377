import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromDefaults, loadProps, Properties, PropsModule } from 'nestjs-props';
import { classOf } from '../support/classes';
import { ROOT } from '../support/files';
import { problemsOf } from '../support/problems';

const page = readFileSync(join(ROOT, 'docs/options.md'), 'utf8');
const wrong = { noSuchOption: true } as never;

it.each([
  ['loadProps', () => loadProps(wrong)],
  ['forRootAsync', () => PropsModule.forRootAsync(wrong)],
  ['@Prop', () => fromDefaults(classOf({ a: wrong }))],
  [
    '@Properties',
    () => {
      class Config extends classOf({ a: { optional: true } }) {}
      Properties(wrong)(Config);
      fromDefaults(Config);
    },
  ],
])('the reference has a row for every option of %s', (_, call) => {
  const names = /there are (.*)/.exec(problemsOf(call)[0]!.message)![1]!.split(', ');
  expect(names.filter((name) => !new RegExp(`^\\| [^|]*\`${name}\``, 'm').test(page))).toEqual([]);
});
