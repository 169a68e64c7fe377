import { join } from 'node:path';
import { typeCheck } from '../support/compile';
import { projectWith } from '../support/files';

const PRELUDE = `import { applyDecorators } from '@nestjs/common';
import { JwtModule } from '@nestjs/jwt';
import { ThrottlerModule } from '@nestjs/throttler';
import { Prop, Properties, Secret as Hidden, t, toPlain, type PropOptions } from 'nestjs-props';
import { z } from 'zod';
enum Level { Low = 'low', High = 'high' }
enum Size { S, L }
class Db { @Prop() readonly host!: string; get url() { return this.host } }
class Id { private constructor(readonly n: number) {} static fromString(text: string) { return new Id(+text) } }
class Disk { @Prop() readonly root!: string }
class Jwt { @Prop() readonly secret!: Hidden; @Prop({ type: [Db] }) readonly all!: readonly Db[] }
interface Self { readonly on: boolean }
type Storage = (Disk & { driver: 'disk' }) | (Db & { driver: 'db' });
interface Tuning { retries: number; tags: string[] }
const Secret = (options: PropOptions) => applyDecorators(Prop({ ...options, secret: true }));
`;

const ACCEPTED = [
  '@Prop() a!: string',
  "@Prop('k') readonly a?: boolean",
  '@Prop() readonly a = 8080',
  "@Prop() readonly a = 'x'",
  '@Prop() readonly a = false',
  '@Prop({ type: t.port }) readonly a = 8080',
  '@Prop({ type: Boolean }) readonly a = true',
  '@Prop({ type: t.u64, default: 1n }) a!: bigint',
  '@Prop({ type: BigInt }) a!: bigint',
  "@Prop({ type: t.duration, default: '30s' }) a!: number",
  '@Prop({ type: URL, optional: true }) a?: URL',
  '@Prop({ type: Date, default: new Date(0) }) a!: Date',
  '@Prop({ type: Number, optional: true }) a!: number | undefined',
  '@Prop({ type: String, default: null }) a!: string | null',
  '@Prop({ optional: true, default: 1 }) a!: number',
  '@Prop({ type: [String], default: [] }) a!: string[]',
  "@Prop({ type: [String], default: ['x'] }) a!: readonly string[]",
  '@Prop({ type: [[Number]] }) a!: number[][]',
  "@Prop({ type: t.list(t.port, { separator: ';' }) }) a!: number[]",
  "@Prop({ type: t.oneOf(['a', 'b']), default: 'a' }) a!: 'a' | 'b'",
  "@Prop({ type: t.oneOf(['a', 'b']) }) a!: string",
  "@Prop({ type: t.oneOf(['a', 'b']) }) readonly a = 'a'",
  "@Prop({ type: [t.oneOf(['a', 'b'])], default: ['a'] }) a!: ('a' | 'b')[]",
  '@Prop({ type: t.oneOf([1, 2]), default: 2 }) a!: 1 | 2',
  '@Prop({ type: t.oneOf(Level), default: Level.Low }) a!: Level',
  '@Prop({ type: t.oneOf(Level) }) readonly a = Level.Low',
  '@Prop({ type: t.oneOf(Size), default: Size.L }) a!: Size',
  '@Prop({ type: t.oneOf(Size) }) readonly a = Size.L',
  "@Prop({ type: t.json, default: { retries: 1, tags: ['x'] } }) a!: Tuning",
  '@Prop({ type: t.json }) a!: unknown',
  "@Prop({ type: t.json }) a!: 'a' | 'b'",
  '@Prop({ type: Id }) a!: Id',
  '@Prop({ type: t.custom((text) => new RegExp(text), (value) => value.source) }) a!: RegExp',
  '@Prop({ type: z.coerce.number() }) a!: number',
  "@Prop({ type: z.enum(['a', 'b']) }) a!: 'a' | 'b'",
  '@Prop({ type: Db, optional: true }) a?: Db',
  '@Prop({ type: [Db] }) a!: readonly Db[]',
  '@Prop({ type: t.record(Db) }) a!: Readonly<Record<string, Db>>',
  "@Prop({ type: t.record([String]), default: { k: ['v'] } }) a!: Record<string, string[]>",
  '@Prop({ type: Number }) private readonly a!: number',
  '@Prop({ type: Number }) a: any',
  '@Prop() a: any',
  "@Secret({ env: 'A' }) a!: string",
  'on = true; @Prop({ requiredIf: (c: Self) => c.on }) a?: string',
  "on = true; @Prop({ requiredIf: (c: Self) => c.on, default: '' }) a!: string",
  'on = true; @Prop({ defaultFrom: (c: Self) => (c.on ? 443 : 80) }) a!: number',
  "@Prop({ type: t.variant('driver', { disk: Disk, db: Db }) }) a!: Storage",
  "@Prop({ type: [t.variant({ key: 'driver', default: 'db' }, { disk: Disk, db: Db })] }) a!: readonly Storage[]",
  "@Prop({ default: 'dev' }) a!: Hidden",
  '@Prop({ type: t.json(z.object({ retries: z.number(), tags: z.array(z.string()) })) }) a!: Tuning',
  "m() { @Properties({ check(c: P, fail) { if (c.min > 1) fail('min', 'x') } }) class P { min = 1 } }",
  'm(c: Jwt) { const plain: { secret: string; all: { host: string }[] } = toPlain(c) }',
  'm() { JwtModule.registerAsync({ inject: [Jwt], useFactory: toPlain }); ThrottlerModule.forRootAsync({ imports: [], useFactory: toPlain }) }',
];

const TYPE = 'the type does not fit the field';
const DEFAULT = 'the default does not fit the field';
const CHOICE = 'a literal union or an enum needs type';
const REJECTED = [
  ['@Prop({ type: t.port }) a!: string', TYPE],
  ['@Prop({ type: t.u64 }) a!: number', TYPE],
  ['@Prop({ type: String }) readonly a = 8080', TYPE],
  ['@Prop({ type: String }) a!: string[]', TYPE],
  ['@Prop({ type: [Number] }) a!: string[]', TYPE],
  ['@Prop({ type: Date }) a!: URL', TYPE],
  ["@Prop({ type: String }) a!: 'a' | 'b'", TYPE],
  ['@Prop({ type: String }) a!: Level', TYPE],
  ["@Prop({ type: t.oneOf(['a', 'c']) }) a!: 'a' | 'b'", TYPE],
  ['@Prop({ type: t.record(Number) }) a!: Record<string, string>', TYPE],
  ['@Prop({ type: z.string() }) a!: number', TYPE],
  ['@Prop({ type: Db }) a!: Db[]', TYPE],
  ['@Prop({ default: 1 }) a!: string', DEFAULT],
  ['@Prop({ default: true }) a!: number', DEFAULT],
  ['@Prop({ default: null }) a!: number', DEFAULT],
  ['@Prop({ type: [String], default: [1] }) a!: string[]', DEFAULT],
  ['@Prop({ type: t.oneOf([1, 2]), default: 3 }) a!: 1 | 2', DEFAULT],
  ['@Prop({ optional: true }) a!: string', 'optional: true needs a field that can be undefined'],
  ["@Prop() a!: 'a' | 'b'", CHOICE],
  ["@Prop('k') a?: 1 | 2", CHOICE],
  ["@Prop({ default: 'a' }) a!: 'a' | 'b'", CHOICE],
  ['@Prop() a!: Level', CHOICE],
  ['@Prop() a!: Size', CHOICE],
  ['@Prop() readonly a = Level.Low', CHOICE],
  ['@Prop() readonly a = Size.L', CHOICE],
  ['@Prop({ default: [Level.Low] }) a!: Level[]', CHOICE],
  [
    'on = true; @Prop({ requiredIf: (c: Self) => c.on }) a!: string',
    'requiredIf needs a field that can be undefined',
  ],
  ['@Prop({ requiredIf: (c: Self) => c.on }) a?: string', 'takes another class'],
  ['on = true; @Prop({ defaultFrom: (c: Self) => c.on }) a!: number', DEFAULT],
  ["@Prop({ type: t.variant('kind', { disk: Disk, db: Db }) }) a!: Storage", TYPE],
  [
    "@Prop({ type: t.variant({ key: 'driver', default: 's3' }, { disk: Disk, db: Db }) }) a!: Storage",
    '"s3"',
  ],
  ['@Prop({ type: t.json(z.object({ retries: z.string() })) }) a!: Tuning', TYPE],
  ['@Prop({ type: Hidden }) a!: string', TYPE],
  ["m() { @Properties({ check(c: P, fail) { fail('mni', 'x') } }) class P { min = 1 } }", '"mni"'],
  ['@Prop({ defualt: 1 }) a!: number', "'defualt' does not exist"],
];

const fields = [...ACCEPTED, ...REJECTED.map(([field]) => field)];
const folder = projectWith({
  'fields.ts':
    PRELUDE + fields.map((field, index) => `export class C${index} { ${field}; }`).join('\n'),
});
const diagnostics = typeCheck([join(folder, 'fields.ts')]);
const firstLine = PRELUDE.split('\n').length;
const saidOf = (field) =>
  diagnostics
    .filter(({ line }) => line === firstLine + fields.indexOf(field))
    .map(({ message }) => message)
    .join('\n');

it('compiles the declarations that the fields share', () => {
  expect(diagnostics.filter(({ line = 0 }) => line < firstLine)).toEqual([]);
});
it.each(ACCEPTED)('tsc accepts %s', (field) => expect(saidOf(field)).toBe(''));
it.each(REJECTED)('tsc rejects %s', (field, message) => expect(saidOf(field)).toContain(message));
