import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { fromMap, loadProps, Prop, t, toMap } from 'nestjs-props';
import * as v from 'valibot';
import * as yup from 'yup';
import { z } from 'zod';
import { load } from '../support/classes';
import { problemOf } from '../support/problems';
import { node } from '../support/processes';

class Db {
  @Prop({ default: 'localhost' }) readonly host!: string;
}

describe('class-transformer', () => {
  it('skips a @Transform of some group, and loads an excluded field', () => {
    class Config {
      @Prop() @Transform(() => '***', { groups: ['public'] }) readonly a!: string;
      @Prop() @Transform(() => 'new', { since: 2 }) readonly b!: string;
      @Prop() @Exclude() readonly c!: string;
    }
    expect(fromMap(Config, { a: '1', b: '2', c: '3' })).toEqual({ a: '1', b: 'new', c: '3' });
  });

  const pass = ({ value }) => (typeof value === 'string' ? { host: `text ${value}` } : value);
  class Holder {
    @Prop() @Transform(pass) readonly db!: Db;
    @Prop({ type: t.record(String) })
    @Transform(({ value }) => new Map(Object.entries(value)))
    readonly labels!: object;
    @Prop({ type: [Db], default: [] })
    @Transform(({ value }) => value.toReversed())
    readonly all!: Db[];
  }
  it('hands @Transform the value that is built of several keys', () => {
    const values = { 'db.host': 'prod', 'labels.a': '1', 'all[0].host': 'x', 'all[1].host': 'y' };
    const holder = fromMap(Holder, values, { strict: true });
    expect(holder).toEqual({
      db: { host: 'prod' },
      labels: new Map([['a', '1']]),
      all: [{ host: 'y' }, { host: 'x' }],
    });
    expect(Object.fromEntries(toMap(holder))).toEqual(values);
    expect(fromMap(Holder, {}).db).toBeInstanceOf(Db);
  });
  it('hands it text that stands at the key itself', () => {
    expect(fromMap(Holder, { db: 'x' }).db).toEqual({ host: 'text x' });
  });

  it("reads @Expose's name beside the field's, with no warning", () => {
    class Config {
      @Expose({ name: 'max_conn' }) @Prop({ default: 1 }) readonly limit!: number;
      @Expose({ name: 'out', toPlainOnly: true }) @Prop({ default: 1 }) readonly other!: number;
    }
    const read = (options) => {
      const props = loadProps({ classes: [Config], ...options });
      return [props.get(Config).limit, props.get(Config).other, props.warnings];
    };
    expect(read({ overrides: { max_conn: '5', out: '5' } })).toEqual([5, 1, []]);
    expect(read({ overrides: { limit: '6' } })).toEqual([6, 1, []]);
    expect(read({ envPrefix: 'A_', env: { A_MAX_CONN: '7' } })).toEqual([7, 1, []]);
  });

  it('refuses a @Type that chooses by a sibling', () => {
    class Config {
      @Prop() @Type((help) => (help!.object.kind === 'db' ? Db : String)) readonly a!: Db;
    }
    expect(problemOf(() => fromMap(Config, {}))).toMatchObject({
      code: 'definition',
      field: 'Config.a',
    });
  });
});

it.each([
  ["OmitType(Db, ['admin'])", 'error'],
  ['PartialType(Db)', 'error'],
  ['IntersectionType(Db, class {})', 'error'],
  ["PickType(Db, ['admin'])", 'warning'],
])('says that %s loses @Prop fields', (parent, level) => {
  const script = `
    const { OmitType, PartialType, IntersectionType, PickType } = require('@nestjs/mapped-types');
    const { loadProps, Prop } = require('nestjs-props');
    class Db { host = 'localhost'; admin; }
    for (const name of ['host', 'admin']) Prop({ type: String })(Db.prototype, name);
    class Replica extends ${parent} {}
    Prop({ default: 1 })(Replica.prototype, 'lag');
    try { console.log('warning', loadProps({ classes: [Replica], logger: false }).warnings[0].message); }
    catch (error) { console.log('error', error.problems[0].message); }`;
  expect(node(['-e', script]).stdout).toMatch(new RegExp(`^${level} .*mapped type`));
});

describe('a Standard Schema', () => {
  const fromJson = z.string().transform((text) => JSON.parse(text));

  it('that throws gives a problem with the value, its key and its line', () => {
    expect(problemOf(() => load({ a: { type: fromJson } }, '\na={a:1}'))).toMatchObject({
      code: 'invalid',
      key: 'a',
      origin: { line: 2 },
    });
  });

  it('from Yup works', () => {
    const fields = { a: { type: yup.number().min(5) } };
    expect(load(fields, 'a=7').values.a).toBe(7);
    expect(problemOf(() => load(fields, 'a=1')).message).toContain('greater than or equal to 5');
    expect(
      problemOf(() => load({ a: { type: yup.string().test(async () => true) } }, 'a=1')).code,
    ).toBe('definition');
  });

  it('gives each issue inside an object its path', () => {
    const type = fromJson.pipe(z.object({ host: z.string(), tls: z.object({ on: z.boolean() }) }));
    expect(problemOf(() => load({ a: { type } }, 'a={"tls":{}}')).message).toMatch(
      /host: .*; tls\.on: /,
    );
  });

  it('gives its reason for a secret, unless that depends on the value', () => {
    const messageOf = (type) =>
      problemOf(() => load({ a: { type, secret: true } }, 'a=hunter2')).message;
    expect(messageOf(z.string().min(32))).toContain('>=32');
    expect(messageOf(v.pipe(v.string(), v.email()))).toContain('not shown');
    expect(messageOf(fromJson)).not.toContain('hunter');
  });
});
