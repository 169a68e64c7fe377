import { Findings, type Warning } from '../problems/finding';
import { ClassShape } from '../shapes/class';
import { NO_FIELD } from '../shapes/variant';
import { ownValue } from '../slots/defaults';
import type { Check, ConfigClass, Field, Schema, Slot } from '../slots/model';
import { impliedField, keysOf, newSlot } from '../slots/slot';
import { Key } from '../sources/key';
import type { Source } from '../sources/source';
import { declarationOf, lineageOf } from './declarations';
import { readField } from './field';
import { FUNCTION, mistakesIn, TEXT } from './option-rules';
import type { FieldDeclaration } from './shared';

/** A schema holds nothing from a file or the environment, so applications can share it. */
const schemas = new WeakMap<ConfigClass, Schema>();

export function schemaOf(type: ConfigClass): Schema {
  const schema = schemas.get(type) ?? readSchema(type);
  schemas.set(type, schema);
  return schema;
}

/** The slot of a class that is not nested in another. The slot's key is the class's prefix. */
export function rootSlot(type: ConfigClass, sources: readonly Source[] = []): Slot {
  const { prefix } = schemaOf(type);
  const field = impliedField(type, type.name, prefix, ClassShape.of(type, schemaOf));
  return newSlot(undefined, '', Key.of(prefix), field, { sources, byDefault: undefined });
}

function readSchema(type: ConfigClass): Schema {
  const found = new Findings();
  const wrong = (message: string, ...hints: string[]): void => {
    found.error({ code: 'definition', field: type.name, message, hints });
  };

  let prefix = '';
  const checks: Check[] = [];
  const declared = new Map<unknown, readonly [ConfigClass, FieldDeclaration]>();
  for (const owner of lineageOf(type)) {
    const { options = {}, fields = [] } = declarationOf(owner) ?? {};
    const mistakes = mistakesIn(options, { prefix: TEXT, check: FUNCTION });
    for (const message of mistakes) wrong(`@Properties: ${message}`);
    const own = mistakes.length === 0 ? (options as { prefix?: string; check?: Check }) : {};
    prefix = own.prefix?.replace(/\.$/, '') ?? prefix;
    if (own.check) checks.push(own.check);
    for (const field of fields) declared.set(field.name, [owner, field]);
  }
  const [base = type] = lineageOf(type);
  if (isMappedType(base)) {
    // A copied initializer would pass for a loaded value, so that case is an error and not a
    // warning.
    const copied = Object.keys(new base()).filter((name) => !declared.has(name));
    found.warnOrError(mappedTypeFinding(type, copied), copied.length > 0 || declared.size === 0);
  } else if (declared.size === 0) {
    wrong(NO_FIELD, "import Prop from 'nestjs-props': @nestjs/mongoose has a Prop too");
  }

  let sample: object | undefined;
  const initializerOf = (name: string): unknown => ownValue((sample ??= new type()), name);
  const fields: Field[] = [];
  for (const [owner, declaration] of declared.values()) {
    const field = found.attempt(
      () => readField(type, owner, declaration, initializerOf, schemaOf),
      { field: `${type.name}.${String(declaration.name)}` },
    );
    if (field) fields.push(field);
  }
  const keys = keysOf(fields, Key.of(prefix));
  return { type, prefix, fields, keys, checks, mistakes: found.errors, warnings: found.warnings };
}

// Nest's `OmitType`, `PickType`, `PartialType` and `IntersectionType` copy a class's initializers and
// validators, but not `@Prop`.

/**
 * A mapped class has no mark, and its name differs among Nest's packages. But all their
 * constructors make the same call.
 */
function isMappedType(base: ConfigClass): boolean {
  const code = declarationOf(base) ? '' : Function.prototype.toString.call(base);
  return code.includes('inheritPropertyInitializers');
}

function mappedTypeFinding({ name }: ConfigClass, copied: readonly string[]): Warning {
  const message =
    'is built on a mapped type, such as OmitType, which does not carry @Prop fields over';
  const lost = copied.length > 0 ? [`these would never be read: ${copied.join(', ')}`] : [];
  const hints = [...lost, 'move the shared fields to a base class, and extend that'];
  return { code: 'definition', rule: 'declaration', field: name, message, hints };
}
