import { type Row, rowsOf } from '../inspection/rows';
import { definitionError } from '../problems/props-error';
import { requireSoundDeclarations } from '../schema/nesting';
import { isClass, isObject } from '../schema/option-rules';
import { slotOfInstance } from '../slots/instance';

/**
 * A config instance as text by key, which `fromMap` reads back. Real secrets are included.
 *
 * @example
 * toMap(serverConfig); // Map { 'server.port' => '8080' }
 */
export function toMap(config: object): Map<string, string> {
  // A default that no text reads back as is left out, so that it is the default again.
  const rows = checkedRowsOf(config)
    .filter(isSet)
    .filter(({ value }) => value === undefined);
  return new Map(rows.map(({ key, text }) => [key, text]));
}

/** A row that has a value. */
export type SetRow = Row & { readonly text: string };

export function isSet(row: Row): row is SetRow {
  return row.text !== undefined;
}

export function checkedRowsOf(config: unknown): Row[] {
  const type: unknown = isObject(config) ? config.constructor : undefined;
  if (!isClass(type) || type === Object) {
    throw definitionError('an instance of a class with @Prop fields was expected');
  }
  if (!slotOfInstance(config as object)) requireSoundDeclarations([type]);
  return rowsOf(config as object);
}
