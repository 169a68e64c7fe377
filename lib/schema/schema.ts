import type { Finding } from '../problems/finding';
import { addUnder, Key, loosen } from '../sources/key';
import { variableFor } from '../sources/variable-name';
import { declarationOf, type FieldDeclaration, lineageOf } from './declarations';
import type { PropertiesOptions } from './decorators';
import { type Field, readField } from './field';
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
  /**
   * Beside a field `keyFile`, the variable `KEY_FILE` is that field's and says nothing of `key`.
   */
  hasFileSibling(field: Field): boolean;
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
  if (declared.size === 0) {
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
    hasFileSibling: findFileSiblings(fields),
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
  return fields.map(({ key, aliases }) => {
    const mayClash = alike.size < fields.length || aliases.length > 0;
    const others = mayClash
      ? [key, ...aliases].flatMap((name) => alike.get(loosen(name)) ?? [])
      : [];
    const rivals = others.filter((other) => other !== key);
    return parent.field(key, aliases, rivals);
  });
}

function findFileSiblings(fields: readonly Field[]): Schema['hasFileSibling'] {
  const namesOf = ({ key, variables }: Field): readonly string[] =>
    variables.length > 0 ? variables : [variableFor(key, '')];
  let taken: Set<string> | undefined;
  return (field) =>
    namesOf(field).some((name) => (taken ??= new Set(fields.flatMap(namesOf))).has(`${name}_FILE`));
}
