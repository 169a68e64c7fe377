import { joinList } from '../converters/list';
import type { Entry } from '../formats/entry';
import { schemaOf } from '../schema/schema';
import type { ConfigClass } from '../schema/types';
import { addUnder, joinKey } from '../sources/key';
import type { Source } from '../sources/source';
import { Table } from '../sources/table';
import { type SetRow, setRowsOf } from './to-map';

const LAST_INDEX = /\[\d+\]$/;

/** A config instance as sources for another class, the lowest first. */
export function sourcesFromInstance(instance: object, target: ConfigClass): Source[] {
  const rows = withWholeLists(setRowsOf(instance));
  const from = schemaOf(instance.constructor as ConfigClass).prefix;
  const to = schemaOf(target).prefix;
  const namings: ((row: SetRow) => string)[] = [
    // The lowest two set both prefixes aside. Otherwise two prefixed classes could never match.
    ({ path }) => joinKey(to, path),
    ({ key }) => joinKey(to, from === '' ? key : key.slice(from.length + 1)),
    ({ path }) => path,
    ({ key }) => key,
  ];
  return namings.map((nameOf) => {
    const entries = rows.map((row): Entry => {
      const { text, masked, items, field } = row;
      return { key: nameOf(row), text, source: field.label, masked, ...(items && { items }) };
    });
    return new Table({}, new Map(entries.map((entry) => [entry.key, entry])));
  });
}

/** Makes one row of an indexed list, so that a target field which is no list still finds it. */
function withWholeLists(rows: readonly SetRow[]): SetRow[] {
  const byPath = new Map<string, SetRow[]>();
  for (const row of rows.filter(isItem)) addUnder(byPath, row.path.replace(LAST_INDEX, ''), row);
  const lists = Array.from(byPath, ([path, parts]): SetRow => {
    const [first] = parts as [SetRow];
    const items = parts.map(({ text }) => text);
    const key = first.key.replace(LAST_INDEX, '');
    return {
      ...first,
      key,
      path,
      items,
      text: joinList(items, ','),
      masked: parts.some(({ masked }) => masked),
    };
  });
  return [...rows.filter((row) => !isItem(row)), ...lists];
}

function isItem({ field: { shape }, path }: SetRow): boolean {
  return shape.kind === 'list' && shape.item.kind === 'text' && LAST_INDEX.test(path);
}
