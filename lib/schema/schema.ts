import type { Finding } from '../problems/finding';
import { addUnder, Key, loosen } from '../sources/key';
import { declarationOf, type FieldDeclaration, lineageOf } from './declarations';
import type { PropertiesOptions } from './decorators';
import { type Field, readField } from './field';
import { lostToMappedType } from './mapped-types';
import { mistakesIn, TEXT } from './option-rules';
import type { ConfigClass } from './types';

/** What a class declares, with what it inherits. */
export interface Schema {
  readonly type: ConfigClass;
  readonly prefix: string;
  /** Those that are declared correctly. */
  readonly fields: readonly Field[];
  readonly mistakes: readonly Finding[];
  /** Each field's key under the class's own prefix. */
  readonly keys: readonly Key[];
  readonly warnings: readonly Finding[];
}

/** A schema holds nothing from a file or the environment, so applications can share it. */
const schemas = new WeakMap<ConfigClass, Schema>();

export function schemaOf(type: ConfigClass): Schema {
  const schema = schemas.get(type) ?? readSchema(type);
  schemas.set(type, schema);
  return schema;
}

function readSchema(type: ConfigClass): Schema {
  const mistakes: Finding[] = [];
  const wrong = (message: string, ...hints: string[]): void => {
    mistakes.push({ code: 'definition', field: type.name, message, hints });
  };

  let prefix = '';
  const declared = new Map<unknown, readonly [ConfigClass, FieldDeclaration]>();
  for (const owner of lineageOf(type)) {
    const { options = {}, fields = [] } = declarationOf(owner) ?? {};
    const wrongOptions = mistakesIn(options, { prefix: TEXT });
    for (const mistake of wrongOptions) wrong(`@Properties: ${mistake}`);
    if (wrongOptions.length === 0) {
      prefix = (options as PropertiesOptions).prefix?.replace(/\.$/, '') ?? prefix;
    }
    for (const field of fields) declared.set(field.name, [owner, field]);
  }
  const warnings: Finding[] = [];
  const mapped = lostToMappedType(type, declared);
  if (mapped) (mapped.isSure ? mistakes : warnings).push(mapped.finding);
  if (declared.size === 0 && !mapped) {
    wrong('has no @Prop field', "import Prop from 'nestjs-props': @nestjs/mongoose has a Prop too");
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
