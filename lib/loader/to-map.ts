import { joinList } from '../converters/list';
import type { Entry } from '../formats/entry';
import { type Address, type Row, rowsOf } from '../inspection/rows';
import { definitionError } from '../problems/props-error';
import { isClass, isObject } from '../schema/option-rules';
import { schemaOf } from '../schema/schema';
import { provenanceOf } from '../slots/instance';
import type { ConfigClass } from '../slots/model';
import { groupBy } from '../sources/indexes';
import { joinKey, normalizeKey } from '../sources/key';
import type { Source } from '../sources/source';
import { Table } from '../sources/table';
import { requireSoundDeclarations } from '../validation/declarations';

/**
 * Writes a config instance as a `Map` of keys and texts, which `fromMap` reads back. The map holds
 * the real secrets.
 *
 * @example
 * toMap(serverConfig); // Map { 'server.port' => '8080' }
 */
export function toMap(config: object): Map<string, string> {
  // A default that no text can express is left out. `fromMap` then uses the default again.
  const rows = checkedRowsOf(config)
    .filter(isSet)
    .filter(({ value }) => value === undefined);
  return new Map(rows.map(({ key, text }) => [key, text]));
}

/** A row that has a value. */
type SetRow = Row & { readonly text: string };

export function isSet(row: Row): row is SetRow {
  return row.text !== undefined;
}

function checkedRowsOf(config: unknown): Row[] {
  const type: unknown = isObject(config) ? config.constructor : undefined;
  if (!isClass(type) || type === Object) {
    throw definitionError('an instance of a class with @Prop fields was expected');
  }
  if (!provenanceOf(config as object)) requireSoundDeclarations([type]);
  return rowsOf(config as object);
}

const LAST_INDEX = /\[\d+\]$/;

/** A config instance as sources for another class, the lowest first. */
export function sourcesFromInstance(instance: object, target: ConfigClass): Source[] {
  const all = checkedRowsOf(instance);
  const rows = withWholeLists(all.filter(isSet));
  const from = schemaOf(instance.constructor as ConfigClass).prefix;
  const to = schemaOf(target).prefix;
  const namings: ((at: Address) => string)[] = [
    ({ key }) => key,
    ({ path }) => path,
    // The last two sources ignore both prefixes. Otherwise two classes with prefixes could never
    // match.
    ({ key }) => joinKey(to, from === '' ? key : key.slice(from.length + 1)),
    ({ path }) => joinKey(to, path),
  ];

  // A name belongs to the first field that has the name, even if that field is unset.
  const owners = new Map<string, string>();
  const isFree = (name: string, row: Row): boolean => {
    const segmentsOf = (path: string): string => `${path.replaceAll('[', '.')}.`;
    const own = segmentsOf((row.whole ?? row).path);
    return Array.from(name.matchAll(/[.[]|$/g)).every(({ index }) => {
      const owner = owners.get(normalizeKey(name.slice(0, index)));
      return owner === undefined || own.startsWith(segmentsOf(owner));
    });
  };
  const sources = namings.map((nameOf) => {
    const entries = new Map<string, Entry>();
    for (const row of rows.filter((each) => isFree(nameOf(each), each))) {
      const { text, isSecret, items, value, field } = row;
      const key = nameOf(row);
      entries.set(key, { key, text, source: field.label, isSecret, items, value });
    }
    for (const whole of all.map((row) => row.whole ?? row)) {
      const name = normalizeKey(nameOf(whole));
      if (!owners.has(name)) owners.set(name, whole.path);
    }
    return new Table({ kind: 'overrides' }, entries);
  });
  return sources.reverse();
}

/** Joins the rows of an indexed list into one row, for a target field that is no list. */
function withWholeLists(rows: readonly SetRow[]): SetRow[] {
  const byPath = groupBy(rows.filter(isListItemRow), ({ path }) => path.replace(LAST_INDEX, ''));
  const lists = Array.from(byPath, ([path, parts]): SetRow => {
    const [first] = parts as [SetRow];
    const key = first.key.replace(LAST_INDEX, '');
    const items = parts.map(({ text }) => text);
    const isSecret = parts.some((part) => part.isSecret);
    return { ...first, key, path, items, text: joinList(items, ','), isSecret };
  });
  return [...rows.filter((row) => !isListItemRow(row)), ...lists];
}

function isListItemRow({ field, path, whole }: SetRow): boolean {
  return field.shape.converter !== undefined && path.replace(LAST_INDEX, '') === whole?.path;
}
