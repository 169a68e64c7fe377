import * as transformer from 'class-transformer';
import * as library from 'nestjs-props';
import { COMPILERS } from '../support/compile';

const PRELUDE = `
  import { Transform, Type } from 'class-transformer';
  import { Prop, t } from 'nestjs-props';
  enum Level { Low = 'low' }
  class Inner { @Prop({ type: Number }) n!: number }`;

/** The field, its text, its value, and whether a compiler may leave it a definition error. */
const CASES = [
  ['@Prop({ type: t.port }) a!: number', '80', 80, false],
  ['@Prop({ type: [Boolean] }) a!: readonly boolean[]', 'no', [false], false],
  ['@Prop({ type: t.oneOf(Level) }) a!: Level', 'LOW', 'low', false],
  ['@Prop({ type: Inner }) a!: Inner', '1', { n: 1 }, false],
  ['@Prop() a = 8080', '80', 80, false],
  ["@Prop() a = 'x'", '80', '80', false],
  ['@Prop({ default: true }) a!: boolean', 'no', false, false],
  ['@Prop({ default: [1] }) a!: readonly number[]', '2', [2], false],
  ['@Prop() @Type(() => Number) a: readonly number[] = []', '2', [2], false],
  ['@Prop() @Transform(({ value }) => value.length) a!: number', 'abc', 3, false],
  ['@Prop() a!: number', '80', 80, true],
  ['@Prop() a!: string', '80', '80', true],
  ['@Prop() a!: bigint', '80', 80n, true],
  ['@Prop() a!: URL', 'ws://h', new URL('ws://h'), true],
  ['@Prop() a!: Inner', '1', { n: 1 }, true],
  ["@Prop({ default: '1' }) a!: number", '80', 80, true],
  ['@Prop() @Type(() => Number) a!: readonly number[]', '2', [2], true],
  ['@Prop() @Type(() => Number) a!: number', '2', 2, true],
  ['@Prop() @Transform(({ value }) => value.trim()) a!: number', ' 2', 2, true],
] as const;

describe.each(Object.entries(COMPILERS))('compiled by %s', (compiler, compile) => {
  describe.each([true, false])('with useDefineForClassFields %s', (define) => {
    it.each(CASES)('%s', (field, text, value, needsMetadata) => {
      const module = { exports: {} as { Config: new () => { a: unknown } } };
      const code = compile(`${PRELUDE}\nexport class Config { ${field}; }`, define);
      new Function('module', 'exports', 'require', code)(module, module.exports, (name) =>
        name === 'nestjs-props' ? library : transformer,
      );

      let outcome: unknown;
      try {
        outcome = library.fromMap(module.exports.Config, { a: text, 'a.n': text }).a;
      } catch (error) {
        outcome = (error as library.PropsError).problems;
      }
      const refusal = [
        {
          code: 'definition',
          field: 'Config.a',
          message: expect.stringContaining('@Prop({ type: '),
        },
      ];
      const lacksMetadata =
        compiler === 'esbuild' || (compiler === 'SWC' && field.includes('readonly'));
      expect(outcome).toEqual(needsMetadata && lacksMetadata ? refusal : value);
    });
  });
});
