import { definitionError } from '../problems/props-error';
import { declare } from './declarations';
import { watchForNest } from './nest-hook';
import type { DataName, FieldCheck, RuleCheck, TypeSpec } from './types';

// TypeScript records a field's type only if this is loaded first. Nest loads it, but may not be in
// use.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- just finding it again takes half a millisecond
if (!('getOwnMetadata' in Reflect)) require('reflect-metadata');

/**
 * What `requiredIf` may return. A type that includes `null` means that the options are not known.
 */
type AnyCondition = boolean | undefined | null;

export interface PropOptions<
  Spec = TypeSpec,
  Default = unknown,
  Optional = boolean,
  Self = never,
  Derived = Default,
  Condition = AnyCondition,
> {
  /** The key in a file, after the class's prefix. Default: the field's name. A variable goes in `env`. */
  readonly key?: string;
  /**
   * A string is parsed like a value in a file: `'30s'` gives 30000. Any other default is the value
   * itself.
   */
  readonly default?: Default;
  /**
   * Makes the default from the other fields.
   *
   * @example
   * defaultFrom: (pool: Pool) => pool.min * 4
   */
  readonly defaultFrom?: (config: Self) => Derived;
  /**
   * If this returns true, the field may be neither unset nor blank. Otherwise the field is
   * optional.
   *
   * @example
   * requiredIf: (pool: Pool) => pool.tls
   */
  readonly requiredIf?: (config: Self) => Condition;
  /** The variable that wins over the files. Of several names, the first that is set counts. */
  readonly env?: string | readonly string[];
  /** How the text is read, such as `t.port`, `[String]` or a nested class. */
  readonly type?: Spec;
  /** If nothing sets the field, it is `undefined`, and there is no error. */
  readonly optional?: Optional;
  /** Keeps the value out of logs. `false` shows a value that would be masked only for its name. */
  readonly secret?: boolean;
  /** The field's former keys, without the prefix. They are still read, with a warning. */
  readonly aliases?: readonly string[];
  /** Shown when the value is missing, in the template and in the generated reference. */
  readonly description?: string;
}

export interface PropertiesOptions<Self = never> {
  /** Goes before each field's key, with a dot. */
  readonly prefix?: string;
  /**
   * Checks rules between fields, once all fields have their values.
   *
   * @example
   * check(pool: Pool, fail) { if (pool.min > pool.max) fail('min', 'must not be greater than max'); }
   */
  readonly check?: (config: Self, fail: (field: FieldName<Self>, message: string) => void) => void;
}

type FieldName<Self> = { [Name in keyof Self]: DataName<Self, Name> }[keyof Self & string];

type PropDecorator<Spec, Default, Optional, Self, Derived, Condition> = <
  Target extends object,
  Name extends string | symbol,
>(
  target: Target &
    FieldCheck<Target, Name, Spec, Default, Optional> &
    RuleCheck<Target, Name, Self, Default, Derived, Condition>,
  name: Name,
) => void;

/**
 * Marks a field to be filled from the configuration.
 *
 * The string in `@Prop('smtp.host')` is a key of a file, and no variable. To read the variable `PORT`,
 * write `@Prop({ env: 'PORT' })`.
 *
 * @example
 * class ServerConfig { @Prop({ type: t.port, default: 8080, env: 'PORT' }) readonly port!: number }
 */
export function Prop<
  const Spec extends TypeSpec = never,
  const Default = never,
  Optional extends boolean = false,
  Self = unknown,
  const Derived = never,
  Condition extends AnyCondition = never,
>(
  keyOrOptions?: string | PropOptions<Spec, Default, Optional, Self, Derived, Condition>,
): PropDecorator<Spec, Default, Optional, Self, Derived, Condition> {
  // Without its parentheses, `@Prop` is called with the class's prototype and the field's name.
  if (arguments.length > 1 && isPrototype(keyOrOptions)) {
    throw definitionError('@Prop needs its parentheses: write @Prop()');
  }
  const options = typeof keyOrOptions === 'string' ? { key: keyOrOptions } : keyOrOptions;
  return (target: object, name: unknown) => {
    if (typeof name === 'object') {
      throw definitionError('@Prop needs "experimentalDecorators": true in tsconfig.json');
    }
    const isStatic = typeof target === 'function';
    const type = isStatic ? target : target.constructor;
    declare(type).fields.push({ name, options, isStatic });
    watchForNest(type);
  };
}

function isPrototype(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, 'constructor');
}

/**
 * Gives a class a prefix for its keys, or a rule between its fields. Other classes do not need
 * this.
 *
 * @example
 * class ServerConfig { @Prop() readonly host!: string } // with prefix 'server', reads server.host
 */
export function Properties<Self = never>(
  options: PropertiesOptions<Self> = {},
): [Self] extends [never]
  ? ClassDecorator
  : (target: abstract new (...args: never[]) => Self) => void {
  return (target: object) => {
    declare(target).options = options;
  };
}
