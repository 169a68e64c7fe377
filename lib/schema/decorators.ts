import { definitionError } from '../problems/props-error';
import { declare } from './declarations';
import type { FieldCheck } from './field-check';
import type { TypeSpec } from './types';

// TypeScript records a field's type only if this is loaded first. Nest loads it, but may not be in
// use.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- just finding it again takes half a millisecond
if (!('getOwnMetadata' in Reflect)) require('reflect-metadata');

export interface PropOptions<Spec = TypeSpec, Default = unknown, Optional = boolean> {
  /** The key, after the class's prefix. Default: the field's name. */
  readonly key?: string;
  /** A string is converted as the file's text would be. Anything else is the value itself. */
  readonly default?: Default;
  /** A variable that beats the file, or several, of which the first that is set counts. */
  readonly env?: string | readonly string[];
  /** How the text is read, such as `t.port`, `[String]` or a nested class. */
  readonly type?: Spec;
  /** Unset gives `undefined`, not an error. */
  readonly optional?: Optional;
  /** Keeps the value out of logs. `false` shows a key that is masked only for its name. */
  readonly secret?: boolean;
  /** Earlier keys, after the prefix. They are still read, with a warning. */
  readonly aliases?: readonly string[];
  /** Shown when the value is missing, in the template and in the generated reference. */
  readonly description?: string;
}

export interface PropertiesOptions {
  /** Goes before each field's key, with a dot. */
  readonly prefix?: string;
}

type PropDecorator<Spec, Default, Optional> = <Target extends object, Name extends string | symbol>(
  target: Target & FieldCheck<Target, Name, Spec, Default, Optional>,
  name: Name,
) => void;

/**
 * Marks a field to be filled from the configuration.
 *
 * @example
 * class ServerConfig { @Prop({ type: t.port, default: 8080, env: 'PORT' }) readonly port!: number }
 */
export function Prop<
  const Spec extends TypeSpec = never,
  const Default = never,
  Optional extends boolean = false,
>(
  keyOrOptions?: string | PropOptions<Spec, Default, Optional>,
): PropDecorator<Spec, Default, Optional> {
  const options = typeof keyOrOptions === 'string' ? { key: keyOrOptions } : keyOrOptions;
  return (target: object, name: unknown) => {
    if (typeof name === 'object') {
      throw definitionError('@Prop needs "experimentalDecorators": true in tsconfig.json');
    }
    const isStatic = typeof target === 'function';
    declare(isStatic ? target : target.constructor).fields.push({ name, options, isStatic });
  };
}

/**
 * Gives every key of a class a prefix. A class without one does not need this decorator.
 *
 * @example
 * class ServerConfig { @Prop() readonly host!: string } // with prefix 'server', reads server.host
 */
export function Properties(options: PropertiesOptions = {}): ClassDecorator {
  return (target) => {
    declare(target).options = options;
  };
}
