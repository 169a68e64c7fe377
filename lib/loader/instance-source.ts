import type { Row } from '../binding/rows';
import { schemaOf } from '../schema/schema';
import type { ConfigClass } from '../schema/types';
import { joinKey } from '../sources/key';
import type { Source, SourceEntry } from '../sources/source';
import { Table } from '../sources/table';
import { setRowsOf } from './to-map';

/** A config instance as sources for another class, the lowest first. */
export function sourcesFromInstance(instance: object, target: ConfigClass): Source[] {
  const rows = setRowsOf(instance);
  const from = schemaOf(instance.constructor as ConfigClass).prefix;
  const to = schemaOf(target).prefix;
  const namings: ((row: Row) => string)[] = [
    // Last, with both prefixes set aside. Otherwise two prefixed classes could never match.
    ({ path }) => joinKey(to, path),
    ({ key }) => joinKey(to, from === '' ? key : key.slice(from.length + 1)),
    ({ path }) => path,
    ({ key }) => key,
  ];
  return namings.map((nameOf) => {
    const entries = rows.map((row): SourceEntry => {
      const { text, masked, items, field } = row;
      return { key: nameOf(row), text, source: field.label, masked, ...(items && { items }) };
    });
    return new Table({}, new Map(entries.map((entry) => [entry.key, entry])));
  });
}
