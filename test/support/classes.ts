import { loadProps, type LoadOptions, Prop, Properties, type PropOptions } from 'nestjs-props';
import { fileWith } from './files';

export type Fields = Record<string, PropOptions>;

/** A config class made at run time, for tables. A field is a string unless it has a `type`. */
export function classOf(fields: Fields, prefix = '') {
  class Config {
    // eslint-disable-next-line @typescript-eslint/no-explicit-any
    [name: string]: any;
  }
  for (const [name, options] of Object.entries(fields)) {
    (Prop as (options: object) => PropertyDecorator)({ type: String, ...options })(
      Config.prototype,
      name,
    );
  }
  Properties({ prefix })(Config);
  return Config;
}

/** Loads such a class from a real file, with no variables unless the options give some. */
export function load(fields: Fields, text: string | Uint8Array, options: LoadOptions = {}) {
  const type = classOf(fields);
  const file = fileWith(text);
  const props = loadProps({ file, classes: [type], env: false, logger: false, ...options });
  return { config: props.get(type), values: { ...props.get(type) }, props, file, type };
}

/** An instance of such a class. */
export type Values = InstanceType<ReturnType<typeof classOf>>;
