import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { loadProps, Prop, Secret, t, toPlain } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { folderWith } from '../support/files';
import { runs } from '../support/seed';

describe('for random classes and random edits', () => {
  const node = (tls) => classOf({ host: {}, tls: { type: Boolean, default: tls } });
  const variant = () =>
    t.variant(
      { key: 'kind', default: 'x' },
      { x: node(true), y: classOf({ host: { default: 'y' } }) },
    );
  /** Each kind of field: its options, and the keys that may be set under its name. */
  const KINDS = {
    text: [() => ({ default: 'd' }), ''],
    placeholder: [() => ({ default: '${b:none}' }), ''],
    derived: [() => ({ defaultFrom: (config) => JSON.stringify(config.a ?? 'unset') }), ''],
    number: [() => ({ type: Number, optional: true }), ''],
    secret: [() => ({ type: Secret, optional: true }), ''],
    json: [() => ({ type: t.json, default: [] }), ''],
    list: [() => ({ type: [String], default: ['d'] }), '', '[0]'],
    record: [() => ({ type: t.record(String), default: { k: 'd' } }), '', '.k', '.l'],
    optional: [() => ({ type: node(true), optional: true }), '', '.host', '.tls'],
    preset: [() => ({ type: node(true), default: { host: 'p', tls: false } }), '.host', '.tls'],
    nodes: [
      () => ({ type: [node(true)], default: [{ host: 'p', tls: false }] }),
      '',
      '[0].host',
      '[0].tls',
    ],
    variant: [() => ({ type: variant(), optional: true }), '.kind', '.host', '.tls'],
  } as const;
  const FILES = ['low.properties', 'high.properties', '.env'];
  const kind = fc.constantFrom(...Object.keys(KINDS));
  const setting = fc.record({
    file: fc.constantFrom(...FILES),
    name: fc.constantFrom('a', 'b'),
    choice: fc.nat(5),
    text: fc.constantFrom('1', '1', '0', 'y', '', '[]', '{}', '{"host":"j"}', '${spare:1}'),
  });

  async function outcomeOf(type, makeProps) {
    try {
      const props = await makeProps();
      return { values: toPlain(props.get(type)), rows: props.explain(), warnings: props.warnings };
    } catch (error) {
      if (!error.problems) throw error;
      return { problems: error.problems };
    }
  }

  it('a reload gives the values or the problems of a fresh load', async () => {
    const seen = new Set();
    const edits = fc.array(fc.array(setting, { maxLength: 3 }), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(fc.record({ a: kind, b: kind }), edits, async (kinds, versions) => {
        fc.pre(kinds.a !== 'derived');
        const type = classOf({ a: KINDS[kinds.a][0](), b: KINDS[kinds.b][0]() });
        const baseDir = folderWith(Object.fromEntries(FILES.map((name) => [name, ''])));
        const file = FILES.slice(0, 2);
        const options = {
          classes: [type],
          baseDir,
          file,
          envFile: '.env',
          envPrefix: 'P_',
          env: false,
          logger: false,
        } as const;
        const lineOf = ({ file, name, choice, text }) => {
          const [, ...suffixes] = KINDS[kinds[name]];
          const key = name + suffixes[choice % suffixes.length];
          return `${file === '.env' ? `P_${key.match(/\w+/g).join('_').toUpperCase()}` : key}=${text}`;
        };

        const props = loadProps(options);
        for (const settings of versions) {
          for (const name of FILES) {
            const lines = settings.filter((each) => each.file === name).map(lineOf);
            writeFileSync(join(baseDir, name), lines.join('\n'));
          }
          const before = toPlain(props.get(type));
          let changes = [];
          const reloaded = await outcomeOf(
            type,
            async () => ((changes = await props.reload()), props),
          );
          expect(reloaded).toEqual(await outcomeOf(type, () => loadProps(options)));
          const hasChanged = !isDeepStrictEqual(before, toPlain(props.get(type)));
          expect(changes.length > 0).toBe(hasChanged);
          seen.add(reloaded.problems ? 'refused' : hasChanged);
        }
      }),
      { numRuns: runs(600) },
    );
    expect(seen.size).toBe(3);
  });
});

it('refuses an optional variant with a missing field each time that it is asked for', () => {
  const kinds = { x: classOf({ host: {}, port: {} }) };
  const type = classOf({
    a: { type: t.variant({ key: 'kind', default: 'x' }, kinds), optional: true },
  });
  const props = loadProps({ overrides: { 'a.port': '1' } });
  expect(() => props.get(type)).toThrow('a.host');
  expect(() => props.get(type)).toThrow('a.host');
});

describe('a list whose default has given its items their defaults', () => {
  const Node = classOf({ host: {}, tls: { type: Boolean, default: true } });
  const fields = { nodes: { type: [Node], default: [{ host: 'localhost', tls: false }] } };

  it("gives an item that a file adds its class's defaults, as a restart does", async () => {
    const { props, file, type } = load(fields, '');
    writeFileSync(file, 'nodes[0].host=prod');
    await props.reload();
    expect(toPlain(props.get(type))).toEqual({ nodes: [{ host: 'prod', tls: true }] });
  });

  it('refuses an item that lacks a required field, as a restart does', async () => {
    const { props, file } = load(fields, '');
    writeFileSync(file, 'nodes[0].tls=true');
    await expect(props.reload()).rejects.toMatchObject({
      problems: [{ code: 'missing', key: 'nodes[0].host' }],
    });
  });
});

it("keeps an initializer's first value through several reloads, in a nested class too", async () => {
  class Node {
    @Prop() readonly id: string = randomUUID();
  }
  class Cluster {
    @Prop() readonly own!: Node;
    @Prop() readonly preset: Node = new Node();
  }
  const props = loadProps({ classes: [Cluster] });
  expect([await props.reload(), await props.reload()]).toEqual([[], []]);
});

it.each([
  ['[]', '{}'],
  ['{"a":{}}', '{"a":[]}'],
  ['[["a",1]]', '{"a":1}'],
])('sees a change of JSON from %s to %s', async (before, after) => {
  const { props, file, type } = load({ a: { type: t.json } }, `a=${before}`);
  writeFileSync(file, `a=${after}`);
  expect(await props.reload()).toMatchObject([{ key: 'a' }]);
  expect(JSON.stringify(props.get(type).a)).toBe(after);
});
