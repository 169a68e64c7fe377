import type { Finding } from '../problems/finding';
import { addUnder } from '../sources/indexes';
import { Key, loosen } from '../sources/key';
import { declarationOf, type FieldDeclaration, lineageOf } from './declarations';
import type { PropertiesOptions } from './decorators';
import { type Field, readField } from './field';
import { tagField } from './implied-fields';
import { lostToMappedType } from './mapped-types';
import { FUNCTION, mistakesIn, TEXT } from './option-rules';
import { type ClassShape, innermost, type Shape } from './shape';
import type { ConfigClass } from './types';

/** What a class declares, with what it inherits. */
export interface Schema {
  readonly type: ConfigClass;
  readonly prefix: string;
  /** Those that are declared correctly. */
  readonly fields: readonly Field[];
  /** Those of them that hold other classes. */
  readonly nesting: readonly Field[];
  readonly mistakes: readonly Finding[];
  /** Each field's key under the class's own prefix. */
  readonly keys: readonly Key[];
  readonly warnings: readonly Finding[];
  /** The `check` of each `@Properties`, the furthest parent's first. */
  readonly checks: readonly Check[];
  /**
   * For one class of a variant, the tag's value that chooses it. The tag is then its first field.
   */
  readonly tag?: string;
}

/** A schema holds nothing from a file or the environment, so applications can share it. */
const schemas = new WeakMap<ConfigClass, Schema>();

export function schemaOf(type: ConfigClass): Schema {
  const schema = schemas.get(type) ?? readSchema(type);
  schemas.set(type, schema);
  return schema;
}

export type Check = (config: object, fail: (field: string, message: string) => void) => unknown;

const NO_FIELD = 'has no @Prop field';
const variants = new WeakMap<ClassShape, Schema[]>();

/** The classes that a value of this shape may be: none, one, or those of a variant. */
export function schemasOf(shape: Shape): readonly Schema[] {
  if (shape.kind !== 'class') return [];
  const { tag, classes } = shape;
  if (!tag) return Object.values(classes).map(schemaOf);
  const known =
    variants.get(shape) ??
    Object.entries(classes).map(([name, type]) => {
      const schema = schemaOf(type);
      const declared = schema.fields.find((field) => field.name === tag.key);
      const fields = [
        tagField(tag, classes, type, declared),
        ...schema.fields.filter((field) => field !== declared),
      ];
      return {
        ...schema,
        tag: name,
        fields,
        mistakes: schema.mistakes.filter(({ message }) => message !== NO_FIELD),
      };
    });
  variants.set(shape, known);
  return known;
}

/** The field that chooses among these classes, if they are a variant's. */
export function tagFieldOf([first]: readonly Schema[]): Field | undefined {
  return first?.tag === undefined ? undefined : first.fields[0];
}

/** Which of a shape's classes a value is: by its tag, or else by its class. */
export function schemaFor(value: object, schemas: readonly Schema[]): Schema | undefined {
  return (
    schemas.find(
      ({ tag, fields }) => tag === undefined || tag === ownValue(value, fields[0]?.name ?? ''),
    ) ?? schemas.find(({ type }) => value.constructor === type)
  );
}

function readSchema(type: ConfigClass): Schema {
  const mistakes: Finding[] = [];
  const wrong = (message: string, ...hints: string[]): void => {
    mistakes.push({ code: 'definition', field: type.name, message, hints });
  };

  let prefix = '';
  const checks: Check[] = [];
  const declared = new Map<unknown, readonly [ConfigClass, FieldDeclaration]>();
  for (const owner of lineageOf(type)) {
    const { options = {}, fields = [] } = declarationOf(owner) ?? {};
    const wrongOptions = mistakesIn(options, { prefix: TEXT, check: FUNCTION });
    for (const mistake of wrongOptions) wrong(`@Properties: ${mistake}`);
    if (wrongOptions.length === 0) {
      prefix = (options as PropertiesOptions).prefix?.replace(/\.$/, '') ?? prefix;
      checks.push(...[(options as { check?: Check }).check ?? []].flat());
    }
    for (const field of fields) declared.set(field.name, [owner, field]);
  }
  const warnings: Finding[] = [];
  const mapped =
    lineageOf(type).length > 1 || declared.size === 0
      ? lostToMappedType(type, declared)
      : undefined;
  if (mapped) (mapped.isSure ? mistakes : warnings).push(mapped.finding);
  if (declared.size === 0 && !mapped) {
    wrong(NO_FIELD, "import Prop from 'nestjs-props': @nestjs/mongoose has a Prop too");
  }

  let sample: object | undefined;
  const fields: Field[] = [];
  for (const [owner, declaration] of declared.values()) {
    const field = readField(type, owner, declaration, (name) =>
      ownValue((sample ??= new type()), name),
    );
    if (Array.isArray(field)) mistakes.push(...field);
    else fields.push(field);
  }
  return {
    type,
    prefix,
    fields,
    mistakes,
    keys: keysOf(fields, Key.of(prefix)),
    warnings,
    checks,
    nesting: fields.filter(({ shape }) => innermost(shape).kind === 'class'),
  };
}

/** An object's own property, never one that all objects have, such as `constructor`. */
export function ownValue(object: unknown, name: string): unknown {
  const has = typeof object === 'object' && object !== null && Object.hasOwn(object, name);
  return has ? (object as Record<string, unknown>)[name] : undefined;
}

/** Each field's key under `parent`. None takes, by a loose match, what another declares exactly. */
export function keysOf(fields: readonly Field[], parent: Key): Key[] {
  const alike = new Map<string, string[]>();
  for (const { key } of fields) addUnder(alike, loosen(key), key);
  return fields.map(({ key, synonyms, aliases }) => {
    const mayClash = alike.size < fields.length || aliases.length + synonyms.length > 0;
    const others = mayClash
      ? [key, ...synonyms, ...aliases].flatMap((name) => alike.get(loosen(name)) ?? [])
      : [];
    const rivals = others.filter((other) => other !== key);
    return parent.field(key, synonyms, aliases, rivals);
  });
}
