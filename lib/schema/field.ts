import type {} from 'reflect-metadata';
import { UnusableType } from '../converters/converter';
import { spellAnything } from '../converters/custom';
import { secret } from '../converters/secret';
import { type Finding, reasonOf } from '../problems/finding';
import { exposedNames, type Transform, transformsOf } from './class-transformer';
import type { FieldDeclaration } from './declarations';
import type { PropOptions } from './decorators';
import { type Clues, inferShape, linesToWrite } from './infer-shape';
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
import { converterOf, isTextual, keepsEmpty, type Shape } from './shape';
import type { ConfigClass } from './types';

/** A `@Prop` field, checked and with its type settled. */
export interface Field {
  readonly name: string;
  /** `ServerConfig.port` */
  readonly label: string;
  /** After the class's prefix. */
  readonly key: string;
  /** What `@Expose` calls it, which is read beside `key`. */
  readonly synonyms: readonly string[];
  readonly aliases: readonly string[];
  readonly variables: readonly string[];
  readonly shape: Shape;
  readonly transforms: readonly Transform[];
  /** Where a value of several keys has a `@Transform`: the shape of text at the key itself. */
  readonly textShape?: Shape | undefined;
  readonly default?: unknown;
  readonly defaultFrom?: ((config: never) => unknown) | undefined;
  readonly requiredIf?: ((config: never) => unknown) | undefined;
  readonly optional: boolean;
  /** The compiler has recorded it as a `string`. */
  readonly isString?: boolean;
  readonly secret?: boolean | undefined;
  readonly description?: string | undefined;
  /** The class or parent whose `@Prop` this is. */
  readonly owner: ConfigClass;
}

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

/** A field, or what is wrong with its declaration. */
export function readField(
  type: ConfigClass,
  owner: ConfigClass,
  { name: declaredName, options: given = {}, isStatic }: FieldDeclaration,
  initializerOf: (name: string) => unknown,
): Field | Finding[] {
  const name = String(declaredName);
  const label = `${type.name}.${name}`;
  const wrong = (message: string, hints: string[] = []): Finding[] => [
    { code: 'definition', field: label, message, hints },
  ];

  const prototype = owner.prototype as object;
  if (isStatic || typeof declaredName !== 'string' || (name in prototype && !(name in {}))) {
    return wrong('@Prop goes on an instance field, not on a static, symbol, method or accessor');
  }
  const mistakes = mistakesIn(given, RULES);
  if (mistakes.length > 0) return mistakes.flatMap((mistake) => wrong(mistake));

  const options = given as PropOptions;
  if (options.defaultFrom && options.default !== undefined) {
    return wrong('it has both default and defaultFrom: keep one');
  }
  const metadata: unknown = Reflect.getOwnMetadata('design:type', prototype, name);
  const clues: Clues = { type, name, options, metadata, initializer: () => initializerOf(name) };
  const transforms = transformsOf(type, name);
  let shape: Shape | string | undefined;
  try {
    shape = inferShape(clues);
  } catch (thrown) {
    const message = `${UNKNOWN_TYPE}, as the constructor or @Type threw`;
    return [{ code: 'definition', field: label, message, reason: reasonOf(thrown) }];
  }
  if (typeof shape === 'string') return wrong(shape);
  const needsTransform = transforms.length > 0 && !(shape && isTextual(shape));
  const textShape = needsTransform ? leftToTransform(clues, shape) : undefined;
  shape ??= textShape;
  if (!shape) return wrong(UNKNOWN_TYPE, linesToWrite(clues));

  const variables = typeof options.env === 'string' ? [options.env] : (options.env ?? []);
  const isSpelledOut =
    typeof options.default !== 'string' || /^\s*(?:[[{]|\$\{|$)/.test(options.default);
  if (!isTextual(textShape ?? shape) && !isSpelledOut) {
    return wrong(
      'only JSON text can be the default of a value of several keys: give an object or an array',
    );
  }
  const {
    key = name,
    aliases = [],
    optional = false,
    requiredIf,
    defaultFrom,
    description,
  } = options;

  return {
    name,
    label,
    key,
    synonyms: exposedNames(type, name).filter((exposed) => exposed !== key),
    aliases,
    variables,
    shape,
    textShape,
    transforms,
    default: options.default,
    defaultFrom,
    requiredIf,
    optional: optional || requiredIf !== undefined,
    isString: metadata === String,
    secret: converterOf(shape) === secret || options.secret,
    description,
    owner,
  };
}

/**
 * A field whose `@Transform` makes the value needs no type. But a string that it returns is only
 * kept where the compiler could have named another type and did not.
 */
function leftToTransform(clues: Clues, shape: Shape | undefined): Shape {
  const parse = (text: string): string => {
    if (clues.metadata === Object && !shape) return text;
    throw new UnusableType(
      `its @Transform gave a string, and no type says how to read it: write @Prop({ type: String }) ${clues.name}`,
    );
  };
  const verbatim = shape ? keepsEmpty(shape) : clues.metadata === Array;
  return {
    kind: 'text',
    converter: { name: 'transformed', verbatim, parse, format: spellAnything },
  };
}
