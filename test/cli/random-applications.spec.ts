import fc from 'fast-check';
import { projectWith } from '../support/files';
import { cli, node } from '../support/processes';
import { runs } from '../support/seed';

/** Builds the application that plan.json describes, and boots it. */
const MAIN = `
  require('reflect-metadata');
  const { Module } = require('@nestjs/common');
  const { NestFactory } = require('@nestjs/core');
  const { loadProps, Prop, PropsModule } = require('nestjs-props');
  const plan = require('./plan.json');

  const classes = plan.hasDefault.map((hasDefault, index) => {
    const name = 'C' + index;
    const type = { [name]: class {} }[name];
    Prop({ type: Number, key: 'key' + index })(type.prototype, 'value');
    return hasDefault ? withDefault(name, index) : type;
  });
  function withDefault(name, index) {
    const type = { [name]: class { value = 0; } }[name];
    Prop({ type: Number, key: 'key' + index })(type.prototype, 'value');
    return type;
  }
  const pick = (indexes) => indexes.map((index) => classes[index]);
  function moduleOf(metadata) {
    class Made {}
    Module(metadata)(Made);
    return Made;
  }

  function rootOf({ kind, listed, asked, ...options }) {
    const all = { ...options, file: 'app.properties', classes: pick(listed) };
    if (kind === 'global') return [PropsModule.forRoot(all)];
    if (kind === 'library') return [moduleOf({ imports: [PropsModule.forRoot({ ...all, isGlobal: false })] })];
    const props = loadProps(all);
    for (const type of pick(asked)) props.get(type);
    return kind === 'loaded' ? [PropsModule.forRoot(props)] : [];
  }
  const partOf = ({ feature, provided, injected }) =>
    moduleOf({
      imports: feature.length > 0 ? [PropsModule.forFeature(pick(feature))] : [],
      providers: [...pick(provided), { provide: 'service', inject: pick(injected), useFactory: () => 1 }],
    });
  const imports = [...plan.roots.flatMap(rootOf), ...plan.parts.map(partOf)];
  NestFactory.createApplicationContext(moduleOf({ imports }), { logger: ['error'] });`;

const mostly = <T>(usual: T, ...rare: T[]) =>
  fc.oneof({ weight: 6, arbitrary: fc.constant(usual) }, fc.constantFrom(...rare));
const some = fc.subarray([0, 1, 2]);
const root = (kind, listed) =>
  fc.record({
    kind,
    listed,
    asked: mostly([], [1], [2]),
    strict: mostly(false, true),
    failOnWarning: fc.boolean(),
  });
const plan = fc.record({
  hasDefault: fc.array(fc.boolean(), { minLength: 3, maxLength: 3 }),
  roots: fc
    .tuple(
      root(mostly('global', 'loaded', 'loaded', 'library'), mostly([0, 1], [0], [0, 1, 2])),
      fc.array(root(fc.constantFrom('library', 'top-level', 'global', 'loaded'), some), {
        maxLength: 1,
      }),
    )
    .map(([main, others]) => [main, ...others]),
  parts: fc.array(
    fc.record({ feature: some, provided: mostly([], [0], [2]), injected: mostly([0], [1], [2]) }),
    { maxLength: 2 },
  ),
});
const file = fc
  .tuple(
    ...[0, 1, 2].map((index) => mostly(`key${index}=1`, '', `key${index}=x`, `key${index}=0`)),
    mostly('', 'spare=1', 'key0=2'),
  )
  .map((lines) => lines.join('\n'));

it('check passes exactly where the real boot does', () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(plan, file, (given, text) => {
      const folder = projectWith({
        'main.js': MAIN,
        'plan.json': JSON.stringify(given),
        'app.properties': text,
      });
      const [boot, check] = [node(['main.js'], folder), cli(['check', 'main.js'], folder)];
      outcomes.add(boot.status);
      if (check.status !== boot.status) throw new Error(`${boot.output}\n---\n${check.output}`);
    }),
    { numRuns: runs(120), endOnFailure: true },
  );
  expect(outcomes).toEqual(new Set([0, 1]));
}, 600_000);
