import { Transform } from 'class-transformer';
import {
  IsDefined,
  IsEmail,
  Max,
  MinLength,
  registerDecorator,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import { fromFile, fromMap, Prop, t } from 'nestjs-props';
import { fileWith } from '../support/files';
import { problemOf, problemsOf } from '../support/problems';

const Check =
  (validate, options = {}) =>
  (target, propertyName) =>
    registerDecorator({
      name: 'check',
      target: target.constructor,
      propertyName,
      validator: { validate },
      ...options,
    });

class Pool {
  @Prop({ default: 1 }) @Max(10) readonly size!: number;
}

class Config {
  @Prop() @IsEmail() readonly admin!: string;
  @Prop({ default: 1 }) @IsDefined() @Max(5) readonly retries!: number;
  @Prop({ optional: true }) @IsEmail() readonly backup?: string;
  @Prop() @ValidateNested() readonly main!: Pool;
  @Prop({ type: [Pool], default: [] }) readonly others!: Pool[];
  @Prop({ type: [Number], default: [] }) @Max(3, { each: true }) readonly codes!: number[];
}

it('lets a valid instance through, and skips an unset optional field', () => {
  expect(fromMap(Config, { admin: 'a@b.test' }).main.size).toBe(1);
});

it('joins failures, nested ones too, to the report with their origin', () => {
  const file = fileWith('admin=nope\nretries=x\nmain.size=11\nothers[0].size=12\ncodes=1,4');
  const problems = problemsOf(() => fromFile(Config, file)).sort(
    (a, b) => a.origin!.line! - b.origin!.line!,
  );
  expect(problems.map(({ code, key, origin }) => [code, key, origin!.line])).toEqual(
    ['admin', 'retries', 'main.size', 'others[0].size', 'codes'].map((key, index) => [
      'invalid',
      key,
      index + 1,
    ]),
  );
  expect(problems[0]!.message).toBe('"nope" is not valid: admin must be an email');
});

it('names the item of an indexed list that a constraint refuses', () => {
  const file = fileWith('admin=a@b.test\ncodes[0]=1\ncodes[1]=4');
  expect(problemOf(() => fromFile(Config, file))).toMatchObject({
    key: 'codes[1]',
    origin: { line: 3 },
  });
});

it('checks inherited constraints and follows conditions', () => {
  class Parent {
    @Prop() readonly tls!: boolean;
    @Prop({ default: '' }) @ValidateIf((config) => config.tls) @MinLength(1) readonly cert!: string;
  }
  class Child extends Parent {}
  expect(fromMap(Child, { tls: 'off' }).cert).toBe('');
  expect(problemOf(() => fromMap(Child, { tls: 'on' }))).toMatchObject({
    field: 'Child.cert',
    origin: { source: 'default' },
  });
});

it('checks inside a value that a @Transform made', () => {
  class Limits {
    @Max(1) most = 0;
  }
  class Holder {
    @Prop()
    @ValidateNested()
    @Transform(({ value }) => Object.assign(new Limits(), { most: Number(value) }))
    readonly limits!: Limits;
  }
  expect(problemOf(() => fromMap(Holder, { limits: '2' })).message).toContain(
    'most must not be greater than 1',
  );
});

it('keeps a message that cannot hold the secret, and drops one that may', () => {
  class Login {
    @Prop() @MinLength(12) readonly password!: string;
    @Prop() @MinLength(12, { message: '$value is short' }) readonly token!: string;
  }
  expect(
    problemsOf(() => fromMap(Login, { password: 'short', token: 'short' })).map(
      ({ message }) => message,
    ),
  ).toEqual([
    '[redacted] is not valid: password must be longer than or equal to 12 characters',
    '[redacted] fails the check minLength',
  ]);
});

it.each([{ async: true }, {}])(
  'an asynchronous constraint declared with %j is a definition error',
  (options) => {
    class Slow {
      @Prop({ type: t.int })
      @Check(() => Promise.reject(new Error('late')), options)
      readonly a!: number;
    }
    expect(problemOf(() => fromMap(Slow, { a: '1' }))).toMatchObject({
      code: 'definition',
      field: 'Slow.a',
    });
  },
);

it('reports a validator that throws, and still checks the other fields', () => {
  class Range {
    @Prop() readonly from!: Date;
    @Prop() @Check((to, { object }) => to.getTime() > object.from.getTime()) readonly to!: Date;
    @Prop({ default: 9 }) @Max(5) readonly step!: number;
  }
  class Broken {
    @Prop({ default: 1 }) @Check(() => JSON.parse('{')) readonly a!: number;
  }
  expect(
    problemsOf(() => fromMap(Range, { from: 'x', to: '2024-01-01' })).map(({ key }) => key),
  ).toEqual(['from', 'step']);
  expect(problemOf(() => fromMap(Broken, {})).message).toContain('threw');
});
