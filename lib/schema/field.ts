import type {} from 'reflect-metadata';
import { secret } from '../converters/secret';
import { Failure, definitionFailure } from '../problems/finding';
import type { SchemaOf } from '../shapes/class';
import type { ConfigClass, Field } from '../slots/model';
import { exposedNames, transformsOf } from './class-transformer';
import type { PropOptions } from './decorators';
import { shapesOf } from './infer-shape';
import { mistakesIn, PROP_RULES } from './option-rules';
import type { FieldDeclaration } from './shared';

const NEEDS_JSON =
  'a string default of a list of classes, a record or a class must be JSON: give an object or an array';

/**
 * Makes a field of `type` from a `@Prop` of `owner`, which is `type` or a parent. Fails for a wrong
 * `@Prop`.
 */
export function readField(
  type: ConfigClass,
  owner: ConfigClass,
  { name, options: given = {}, isStatic }: FieldDeclaration,
  initializerOf: (name: string) => unknown,
  schemaOf: SchemaOf,
): Field {
  const prototype = owner.prototype as object;
  if (isStatic || typeof name !== 'string' || (name in prototype && !(name in {}))) {
    throw definitionFailure(
      '@Prop goes on an instance field, not on a static, symbol, method or accessor',
    );
  }
  const mistakes = mistakesIn(given, PROP_RULES);
  if (mistakes.length > 0) {
    throw new Failure(mistakes.map((message) => ({ code: 'definition', message })));
  }
  const options = given as PropOptions;
  const { key = name, aliases = [], env = [], optional = false, requiredIf, defaultFrom } = options;
  if (defaultFrom && options.default !== undefined) {
    throw definitionFailure('it has both default and defaultFrom: keep one');
  }

  const metadata: unknown = Reflect.getOwnMetadata('design:type', prototype, name);
  const initializer = (): unknown => initializerOf(name);
  const transforms = transformsOf(type, name);
  const evidence = { type, name, options, metadata, initializer, schemaOf };
  const { shape, textShape } = shapesOf(evidence, transforms.length > 0);

  const needsJson = !(textShape ?? shape).isOneText && typeof options.default === 'string';
  if (needsJson && !/^\s*(?:[[{]|\$\{|$)/.test(options.default)) {
    throw definitionFailure(NEEDS_JSON);
  }
  return {
    name,
    label: `${type.name}.${name}`,
    key,
    synonyms: exposedNames(type, name).filter((exposed) => exposed !== key),
    aliases,
    variables: typeof env === 'string' ? [env] : env,
    shape,
    textShape,
    transforms,
    default: options.default,
    defaultFrom,
    requiredIf,
    optional: optional || requiredIf !== undefined,
    isString: metadata === String,
    secret: shape.innermost.converter === secret || options.secret,
    description: options.description,
    owner,
  };
}
