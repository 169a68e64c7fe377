import { Transform, Type } from 'class-transformer';
import { fromDefaults, fromMap, loadProps, Prop, Properties, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { problemOf, problemsOf } from '../support/problems';

describe('a class', () => {
  const constructed: unknown[] = [];

  @Properties({ prefix: 'server' })
  class Server {
    @Prop() readonly host!: string;
    @Prop('http.port') readonly port!: number;
    @Prop({ type: [Number], default: '1,2' }) readonly codes!: number[];
    untouched = 'mine';

    constructor(...args: unknown[]) {
      constructed.push(args);
    }

    get address() {
      return `${this.host}:${this.port}`;
    }
  }
  const values = { 'server.host': 'h', 'server.http.port': '80', 'server.untouched': 'theirs' };

  it('gives a real instance, constructed once with no arguments', () => {
    const server = fromMap(Server, values);
    expect(server).toBeInstanceOf(Server);
    expect(server.address).toBe('h:80');
    expect(server.untouched).toBe('mine');
    expect(constructed).toEqual([[]]);
  });

  it('has read-only plain properties and frozen lists, but is not frozen itself', () => {
    const server = fromMap(Server, values);
    expect(Object.getOwnPropertyDescriptor(server, 'port')).toEqual({
      value: 80,
      writable: false,
      enumerable: true,
      configurable: false,
    });
    expect(() => server.codes.push(3)).toThrow();
    expect(Object.isFrozen(server)).toBe(false);
  });

  it('is inherited with its prefix, and redeclared without touching the parent', () => {
    class Local extends Server {
      @Prop({ default: 'local' }) override readonly host: string = undefined!;
      @Prop({ default: true }) readonly debug!: boolean;
    }
    @Properties({ prefix: 'admin' })
    class Admin extends Local {}

    expect(fromMap(Local, { 'server.http.port': '1' })).toMatchObject({
      host: 'local',
      port: 1,
      debug: true,
    });
    expect(fromMap(Admin, { 'admin.http.port': '2' }).address).toBe('local:2');
    expect(problemOf(() => fromMap(Server, { 'server.http.port': '1' })).field).toBe('Server.host');
  });
});

describe('a default', () => {
  it('may be text, a value or an initializer', () => {
    const shared = [1];
    class Config {
      @Prop({ type: t.duration, default: '1s' }) readonly text!: number;
      @Prop({ default: shared }) readonly value!: number[];
      @Prop() readonly number = 8080;
      @Prop() readonly name = 'n${number}';
      @Prop() readonly flags = [true];
      @Prop({ type: String, default: null }) readonly nothing!: string | null;
    }
    expect({ ...fromDefaults(Config) }).toEqual({
      text: 1000,
      value: [1],
      number: 8080,
      name: 'n8080',
      flags: [true],
      nothing: null,
    });
    expect(fromMap(Config, { number: '1', flags: 'no' })).toMatchObject({
      number: 1,
      flags: [false],
    });
    expect([Object.isFrozen(fromDefaults(Config).value), Object.isFrozen(shared)]).toEqual([
      true,
      false,
    ]);
  });

  it("gives way to a subclass's initializer", () => {
    class Parent {
      @Prop({ default: 1 }) port!: number;
    }
    class Child extends Parent {
      override port = 2;
    }
    expect([fromDefaults(Parent).port, fromDefaults(Child).port]).toEqual([1, 2]);
  });

  it.each(['300', 300, 1.5])('of %j is out of range for t.u8', (value) => {
    expect(
      problemOf(() => fromDefaults(classOf({ a: { type: t.u8, default: value } }))),
    ).toMatchObject({ code: 'invalid', origin: { source: 'default' } });
  });
});

describe('class-transformer', () => {
  class Parent {
    @Prop() @Type(() => Boolean) readonly flag!: boolean;
    @Prop() @Type(() => Number) readonly ports!: number[];
    @Prop({ default: '5 px' })
    @Transform(({ value }) => value.replace(' px', ''))
    readonly width!: number;
    @Prop({ optional: true })
    @Transform(({ value }) => new Set(value.split('|')))
    readonly roles?: Set<string>;
    @Prop({ default: 'a' })
    @Transform(({ value, key, obj }) => [key, value, obj.flag].join())
    readonly seen!: string;
    @Prop({ default: 'kept' })
    @Transform(() => 'out', { toPlainOnly: true })
    readonly outgoing!: string;
  }
  class Child extends Parent {}
  const base = { flag: 'false', ports: '1,2' };

  it('names types and transforms text, through inheritance too', () => {
    expect({ ...fromMap(Child, base) }).toEqual({
      flag: false,
      ports: [1, 2],
      width: 5,
      roles: undefined,
      seen: 'seen,a,false',
      outgoing: 'kept',
    });
    expect(fromMap(Child, { ...base, roles: 'a|b' }).roles).toEqual(new Set(['a', 'b']));
  });

  it('leaves conversion strict', () => {
    expect(
      problemsOf(() => fromMap(Child, { flag: 'nope', ports: 'abc', width: 'x px' })).map(
        ({ key }) => key,
      ),
    ).toEqual(['flag', 'ports', 'width']);
  });

  it('reports a throw, and a list that @Transform cannot be handed', () => {
    class Config {
      @Prop() @Transform(({ value }) => JSON.parse(value)) readonly a!: object;
      @Prop({ type: [String] }) @Transform(({ value }) => value) readonly b!: string[];
    }
    expect(
      problemsOf(() => fromMap(Config, { a: '{', 'b[0]': 'x' })).map(({ code }) => code),
    ).toEqual(['invalid', 'invalid']);
  });
});

describe('a definition error', () => {
  class Untyped {
    @Prop() readonly list!: string[];
    @Prop({ default: '1' }) readonly union!: number | undefined;
    @Prop() @Type(() => Number) readonly either!: number | number[];
    @Prop() readonly map!: Map<string, string>;
  }

  it('shows the line to write where the type cannot be known', () => {
    expect(
      problemsOf(() => fromDefaults(Untyped)).map(({ code, message }) => [
        code,
        /@Prop\({.*?}\) \w+/.exec(message)?.[0],
      ]),
    ).toEqual([
      ['definition', '@Prop({ type: [String] }) list'],
      ['definition', '@Prop({ type: String }) union'],
      ['definition', '@Prop({ type: Number }) either'],
      ['definition', '@Prop({ type: t.custom(parse) }) map'],
    ]);
  });

  it.each([
    [{ defualt: 1 }, '"defualt" is not an option'],
    [{ key: '' }, 'the key option'],
    [{ env: 5 }, 'the env option'],
    [{ type: undefined }, 'import cycle'],
    [{ type: [] }, 'one item type'],
    [{ type: { A: 'a' } }, 't.oneOf'],
    [{ type: t.oneOf([]) }, 'at least one'],
    [{ type: t.list(String, { separator: '' }) }, 'separator'],
    [{ type: t.record(String), default: 'a=1' }, 'give an object'],
  ])('comes from the options %j', (options, message) => {
    expect(problemOf(() => fromDefaults(classOf({ a: options as never })))).toMatchObject({
      code: 'definition',
      field: 'Config.a',
      message: expect.stringContaining(message),
    });
  });

  it('comes from an unknown option of @Properties', () => {
    const Config = classOf({ a: { default: '' } });
    Properties({ prefx: 'x' } as never)(Config);
    expect(problemOf(() => fromDefaults(Config))).toMatchObject({
      code: 'definition',
      message: expect.stringContaining('"prefx"'),
    });
  });

  it('comes at once from a standard decorator call', () => {
    expect(
      problemOf(() => Prop()(undefined as never, { kind: 'field' } as never)).message,
    ).toContain('experimentalDecorators');
  });

  it('comes from a class with no @Prop field, and mentions the other Prop', () => {
    expect(problemOf(() => fromDefaults(class Empty {})).message).toContain('@nestjs/mongoose');
  });

  it('comes from a static field, a getter and a constructor that throws', () => {
    class Config {
      @Prop() static a: string;
      @Prop() get b(): string {
        return '';
      }
      constructor(service?: { name: string }) {
        void service!.name;
      }
    }
    expect(problemsOf(() => fromDefaults(Config)).map(({ field }) => field)).toEqual([
      'Config.b',
      'Config.a',
      'Config',
    ]);
  });

  it("joins the other classes' problems", () => {
    const problems = problemsOf(() => loadProps({ classes: [classOf({ a: {} }), class Empty {}] }));
    expect(problems.map(({ code }) => code).sort()).toEqual(['definition', 'missing']);
  });
});
