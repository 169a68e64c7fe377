import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromFile, fromMap, loadProps, type LoadOptions, PropsModule, t } from 'nestjs-props';
import { WARNING_RULES } from '../../lib/problems/warning-rules';
import { compiled } from '../cli/project';
import { classOf } from '../support/classes';
import { fileWith, folderWith, ROOT } from '../support/files';
import { boot } from '../support/nest';
import { problemOf, problemsOf, recorder } from '../support/problems';
import { cli } from '../support/processes';

const field = { env: 'VALUE', default: 'd' };
const Config = classOf({ value: field });
const withField = (more) => ({ classes: [classOf({ value: { ...field, ...more } })] });
const file = (text) => ({ file: fileWith(text) });
const envFile = (text) => ({ envFile: join(folderWith({ '.env': text }), '.env') });
const variable = (VALUE) => ({ env: { VALUE } });

/** For each rule of a single load, options that give exactly one warning. */
const TRIGGERS: Record<string, LoadOptions> = {
  encoding: file(Buffer.from('value=caf\xe9', 'latin1')),
  'file-format': file('a:\n  b: 1'),
  'unread-file': { directory: folderWith({ 'app.properties': 'value=1' }) },
  'file-order': {
    baseDir: folderWith({ '.env': 'VALUE=1', '.env.local': 'VALUE=2' }),
    envFile: ['.env.local', '.env'],
  },
  profile: { ...file(''), profile: 'prodution' },
  'malformed-line': envFile('no assignment'),
  'duplicate-key': file('value=1\nvalue=2'),
  'unread-key': file('valeu=1'),
  'unread-variable': envFile('VALEU=1'),
  'deprecated-key': { ...file('old=1'), ...withField({ aliases: ['old'] }) },
  'conflicting-variables': {
    ...envFile('VALUE=1'),
    env: { OTHER: '2' },
    ...withField({ env: ['VALUE', 'OTHER'] }),
  },
  'copied-variable': { ...envFile('VALUE="a\\"b"'), ...variable('a\\') },
  'system-variable': {
    ...envFile('USER=app'),
    env: { USER: 'ada' },
    ...withField({ env: 'USER' }),
  },
  'service-link': { ...variable('tcp://10.0.0.1:80'), ...withField({ type: t.port, default: 1 }) },
  'blank-secret': { ...variable(''), ...withField({ secret: true }) },
  'unresolved-value': variable('<no value>'),
  'placeholder-syntax': file('value=${A:=text}'),
  'stray-character': variable('pg\n'),
  quotes: file('value="a"'),
  'inline-comment': envFile('VALUE=a#b'),
  escape: envFile('VALUE="C:\\new"'),
  'value-syntax': { ...variable('[a, b]'), ...withField({ type: [String] }) },
  declaration: withField({ env: '3000' }),
  'second-instance': (() => {
    const Pool = classOf({ size: { default: '1' } });
    return { ...file('pool.size=2'), classes: [Pool, classOf({ pool: { type: Pool } })] };
  })(),
};

describe.each(Object.entries(TRIGGERS))('the rule %s', (rule, trigger) => {
  const load = (more) => loadProps({ classes: [Config], env: {}, ...trigger, ...more });

  it('is on the warning, at the end of its line, and on the error that failOnWarning makes', () => {
    const logger = recorder();
    expect(load({ logger }).warnings).toMatchObject([{ rule }]);
    expect(logger.lines).toEqual([expect.stringMatching(` \\[${rule}]$`)]);
    expect(problemOf(() => load({ failOnWarning: true })).rule).toBe(rule);
  });

  it('is switched off by its name and by no other, and no value changes', () => {
    const logger = recorder();
    const others = WARNING_RULES.filter((other) => other !== rule);
    const [off, on] = [
      load({ logger, failOnWarning: true, ignoreWarnings: [rule] }),
      load({ logger: false, ignoreWarnings: others }),
    ];
    expect([off.warnings, logger.lines, on.warnings.length]).toEqual([[], [], 1]);
    expect(off.explain()).toEqual(on.explain());
  });
});

it('the rule several-roots is switched off under Nest', async () => {
  const bootWith = (more) => {
    const root = () => PropsModule.forRoot({ failOnWarning: true, ...more });
    return boot({ imports: [root(), root()] });
  };
  await expect(bootWith({})).rejects.toMatchObject({ problems: [{ rule: 'several-roots' }] });
  await bootWith({ ignoreWarnings: ['several-roots'] });
});

it('the rules not-checked and duplicate-key are switched off on the command line', () => {
  const check = (ignored) => {
    const folder = compiled({
      'app.properties': 'a=1\na=2',
      'app.js': `class A { @Prop() a!: number } class B { @Prop() b: number = 1 }
        @Module({ imports: [
          PropsModule.forRoot({ file: 'app.properties', classes: [A], ignoreWarnings: ${ignored} }),
          PropsModule.forRootAsync({ classes: [B], isGlobal: false, useFactory: () => ({}) }),
        ] })
        export class AppModule {}`,
    });
    return cli(['check', 'app.js', '--fail-on-warning'], folder);
  };
  const { status, stdout } = check('[]');
  expect([status, stdout.match(/\[[\w-]+]$/gm)!.sort()]).toEqual([
    1,
    ['[duplicate-key]', '[not-checked]'],
  ]);
  expect(check("['not-checked', 'duplicate-key']")).toMatchObject({ status: 0, stderr: '' });
});

it('every rule has a test above, and a row in the manual', () => {
  const page = readFileSync(join(ROOT, 'docs/warnings.md'), 'utf8');
  const rows = Array.from(page.matchAll(/^\| `([a-z-]+)` /gm), ([, rule]) => rule);
  expect(rows).toEqual(WARNING_RULES);
  expect([...Object.keys(TRIGGERS), 'several-roots', 'not-checked']).toEqual(WARNING_RULES);
});

describe('ignoreWarnings', () => {
  const Two = classOf({ a: {}, b: {} });
  const twice = 'a=1\na=2\nb=1\nb=2';

  it('drops a rule for one key', () => {
    const options = { ...file(twice), logger: false, ignoreWarnings: ['duplicate-key:a'] } as const;
    expect(loadProps(options).warnings).toMatchObject([{ key: 'b' }]);
  });

  it('works for the from functions', () => {
    const options = {
      failOnWarning: true,
      ignoreWarnings: ['duplicate-key', 'unread-key'],
    } as const;
    expect(fromFile(Two, fileWith(twice), options).a).toBe('2');
    expect(fromMap(Config, { valeu: '1' }, options).value).toBe('d');
  });

  it('works in a reload', async () => {
    const path = fileWith('a=1\nb=1');
    const props = loadProps({
      file: path,
      classes: [Two],
      failOnWarning: true,
      ignoreWarnings: ['duplicate-key'],
    });
    writeFileSync(path, twice);
    expect([await props.reload(), props.warnings]).toMatchObject([
      [{ key: 'a' }, { key: 'b' }],
      [],
    ]);
  });

  it('drops more warnings than a load lists', () => {
    const text = Array.from({ length: 10_010 }, (_, index) => `a=${index}`).join('\n');
    expect(loadProps({ ...file(text), ignoreWarnings: ['duplicate-key'] }).warnings).toEqual([]);
  });

  it('drops no error, not even the error that strict makes of a warning', () => {
    const options = { ...file('valeu=1'), profile: 'prodution', strict: true, classes: [Config] };
    const problems = problemsOf(() => loadProps({ ...options, ignoreWarnings: WARNING_RULES }));
    expect(problems.map(({ code, rule }) => [code, rule])).toEqual([
      ['file', undefined],
      ['unknown-key', undefined],
    ]);
  });

  it.each([
    ['duplicate-keys', 'duplicate-key'],
    ['systemVariable:db.user', 'system-variable'],
    ['blank', 'blank-secret'],
  ])('refuses %s, and offers %s', (name, nearest) =>
    expect(problemOf(() => loadProps({ ignoreWarnings: [name as never] }))).toMatchObject({
      code: 'definition',
      message: expect.stringContaining(`did you mean ${nearest}?`),
    }),
  );
});
