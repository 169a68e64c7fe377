import type {} from 'reflect-metadata';
import { spellAnything } from '../converters/custom';
import { secret } from '../converters/secret';
import { Failure, mistake, reasonOf } from '../problems/finding';
import type { SchemaOf } from '../shapes/class';
import { TextShape } from '../shapes/text';
import type { ConfigClass, Field, Shape } from '../slots/model';
import { exposedNames, transformsOf } from './class-transformer';
import type { FieldDeclaration } from './declarations';
import type { PropOptions } from './decorators';
import { inferShape, linesToWrite, type TypeEvidence } from './infer-shape';
import {
  ANYTHING,
  BOOLEAN,
  FUNCTION,
  isName,
  listOf,
  mistakesIn,
  type Rule,
  TEXT,
  VARIABLES,
} from './option-rules';

const RULES: Record<keyof PropOptions, Rule> = {
  key: ['a name', isName],
  default: ANYTHING,
  defaultFrom: FUNCTION,
  requiredIf: FUNCTION,
  env: VARIABLES,
  type: ANYTHING,
  optional: BOOLEAN,
  secret: BOOLEAN,
  aliases: ['a list of keys', listOf(isName)],
  description: TEXT,
};

const UNKNOWN_TYPE = 'its type cannot be known';

/** A field of `type`, which it or its parent `owner` declares. It fails if that is wrong. */
export function readField(
  type: ConfigClass,
  owner: ConfigClass,
  { name, options: given = {}, isStatic }: FieldDeclaration,
  initializerOf: (name: string) => unknown,
  schemaOf: SchemaOf,
): Field {
  const prototype = owner.prototype as object;
  if (isStatic || typeof name !== 'string' || (name in prototype && !(name in {}))) {
    throw mistake('@Prop goes on an instance field, not on a static, symbol, method or accessor');
  }
  const mistakes = mistakesIn(given, RULES);
  if (mistakes.length > 0) {
    throw new Failure(mistakes.map((message) => ({ code: 'definition', message })));
  }
  const options = given as PropOptions;
  const { key = name, aliases = [], env = [], optional = false, requiredIf, defaultFrom } = options;
  if (defaultFrom && options.default !== undefined) {
    throw mistake('it has both default and defaultFrom: keep one');
  }

  const metadata: unknown = Reflect.getOwnMetadata('design:type', prototype, name);
  const evidence = {
    type,
    name,
    options,
    metadata,
    initializer: () => initializerOf(name),
    schemaOf,
  };
  const transforms = transformsOf(type, name);
  const inferred = inferSafely(evidence);
  const needsTransform = transforms.length > 0 && !inferred?.isOneText;
  const textShape = needsTransform ? leftToTransform(evidence, inferred) : undefined;
  const shape = inferred ?? textShape;
  if (!shape) throw mistake(UNKNOWN_TYPE, ...linesToWrite(evidence));

  const needsJson = !(textShape ?? shape).isOneText && typeof options.default === 'string';
  if (needsJson && !/^\s*(?:[[{]|\$\{|$)/.test(options.default)) {
    throw mistake(
      'only JSON text can be the default of a value of several keys: give an object or an array',
    );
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

function inferSafely(evidence: TypeEvidence): Shape | undefined {
  try {
    return inferShape(evidence);
  } catch (thrown) {
    if (thrown instanceof Failure) throw thrown;
    const message = `${UNKNOWN_TYPE}, as the constructor or @Type threw`;
    throw new Failure({ code: 'definition', message, reason: reasonOf(thrown) });
  }
}

/**
 * A field whose `@Transform` makes the value needs no type. But a string that it returns is only
 * kept where the compiler could have named another type and did not.
 */
function leftToTransform({ metadata, name, type }: TypeEvidence, shape: Shape | undefined): Shape {
  const parse = (text: string): string => {
    if (metadata === Object && !shape) return text;
    const message = `its @Transform gave a string, and no type says how to read it: write @Prop({ type: String }) ${name}`;
    throw new Failure({ code: 'definition', message, field: `${type.name}.${name}` });
  };
  const verbatim = shape?.keepsEmpty ?? metadata === Array;
  return new TextShape({ name: 'transformed', verbatim, parse, format: spellAnything });
}
