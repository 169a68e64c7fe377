import { isDeepStrictEqual } from 'node:util';
import { revealed } from '../converters/secret';
import type { Unread } from '../inspection/unread';
import { orUndefined } from '../problems/finding';
import { ownValue } from '../slots/defaults';
import type { Slot } from '../slots/model';
import { hasParts } from '../slots/slot';
import { groupBy } from '../sources/indexes';
import { joinKey, Key } from '../sources/key';
import { entriesAt } from '../sources/source';
import { variableFor, withoutUnderscores } from '../sources/variable-name';
import { undeclaredProperties } from './classes';
import type { UnreadEntry } from './unread-entry';

/** A field or a property that its author may expect to be set, and that no variable can set. */
interface Unwired {
  readonly key: string;
  /** Whether the field has the value that a text would give it. */
  readonly hasValueOf: (text: string) => boolean;
  /** What to write so that the field reads the variable of this name. */
  readonly fix: (name: string) => string;
}

/** The unread names and keys that spell a field with no variable, or a property with no `@Prop`. */
export function namesOfUnwiredFields(unread: Unread): UnreadEntry[] {
  const { slots, load } = unread;
  const owners = slots.filter((slot) => hasParts(slot) && unsetProperties(slot).length > 0);
  const lacksVariable = ({ parent, field }: Slot): boolean =>
    !!parent && field.variables.length === 0;
  const unnamed = load.envPrefix === undefined ? slots.filter(lacksVariable) : [];
  if (owners.length + unnamed.length === 0) return [];
  return [
    ...owners.flatMap((owner) => keysOfProperties(owner, unread)),
    ...namesInEnvFiles(unnamed, owners, unread),
  ];
}

/** A real variable such as `PORT` may be meant for another program, so only files count here. */
function namesInEnvFiles(
  unnamed: readonly Slot[],
  owners: readonly Slot[],
  unread: Unread,
): UnreadEntry[] {
  const { load } = unread;
  const unreadEntries: UnreadEntry[] = [];
  const names = load.environments
    .slice(1)
    .flatMap((source) => [...source.entries()])
    .filter((entry) => !unread.claimed.has(entry) && entry.text !== '');
  if (names.length === 0) return unreadEntries;

  const fields = unnamed.flatMap(fieldsWithoutVariable);
  const properties = owners.flatMap((slot) => propertiesOf(slot, load.envPrefix));
  const byLetters = groupBy([...fields, ...properties], ({ key }) =>
    withoutUnderscores(variableFor(key, load.envPrefix ?? '')),
  );
  for (const entry of names) {
    const unwired = byLetters.get(withoutUnderscores(entry.key).toUpperCase())?.[0];
    if (!unwired || unwired.hasValueOf(entry.text) || !unread.has(entry)) continue;
    unreadEntries.push({
      entry,
      message: 'is not read by any field',
      hint: unwired.fix(entry.key),
    });
  }
  return unreadEntries;
}

/** How to make a field read a variable. A class in a list or a record cannot have `env`. */
export function fixWithVariable(label: string, name: string, slot: Slot): string {
  const byPrefix = "pass envPrefix: '' to give every field a variable";
  return liesInCollection(slot)
    ? byPrefix
    : `add env: '${name}' to the @Prop of ${label}, or ${byPrefix}`;
}

function liesInCollection({ parent }: Slot): boolean {
  return parent !== undefined && (parent.shape.part !== undefined || liesInCollection(parent));
}

function fieldsWithoutVariable(slot: Slot): Unwired[] {
  const { field, key, layout, shape, declaredIn, failure } = slot;
  // An optional class that nothing sets has no slots for its fields.
  if (layout.form === 'absent') {
    const fields = shape.schemas.flatMap((schema) => schema.fields);
    return fields.map(({ key: name, label }) => ({
      key: joinKey(key.text, name),
      hasValueOf: () => false,
      fix: (variable) => fixWithVariable(label, variable, slot),
    }));
  }
  // A field that has failed gets a hint under its own problem. Beside a file's `db.port`, a `DB_PORT`
  // is another program's, such as Compose's.
  if (layout.form !== 'text' || !declaredIn || failure || layout.matches.length > 0) return [];
  const hasValueOf = (text: string): boolean =>
    text === slot.selection.reading?.text ||
    isDeepStrictEqual(
      revealed(orUndefined(() => shape.parse?.(text))),
      revealed(slot.built.value) ?? null,
    );
  return [{ key: key.text, hasValueOf, fix: (name) => fixWithVariable(field.label, name, slot) }];
}

function propertiesOf(owner: Slot, envPrefix: string | undefined): Unwired[] {
  return unsetProperties(owner).map(({ name, label }) => ({
    key: joinKey(owner.key.text, name),
    hasValueOf: () => false,
    fix: (variable) =>
      `${label} has no @Prop: add ${envPrefix === undefined ? `@Prop({ env: '${variable}' })` : '@Prop()'}`,
  }));
}

/**
 * The unread keys that spell a property with no decorator at all. A property with other decorators
 * is left to `propertiesWithoutProp`.
 */
function keysOfProperties(owner: Slot, unread: Unread): UnreadEntry[] {
  return unsetProperties(owner).flatMap(({ name, label, isDecorated }) => {
    if (isDecorated) return [];
    return entriesAt(Key.of(joinKey(owner.key.text, name)), unread.load.sources)
      .filter(({ entry, source }) => source.traits.checked && unread.has(entry))
      .map(({ entry, source }) => ({
        entry,
        hint: `${label} has no @Prop: add @Prop()`,
        isInFile: source.traits.checked === 'any',
      }));
  });
}

/** A property that has a value may well get it by itself, as in `ssl = process.env.DB_SSL === '1'`. */
function unsetProperties(owner: Slot): ReturnType<typeof undeclaredProperties> {
  const { instance } = owner.layout;
  return undeclaredProperties(owner).filter(({ name }) => ownValue(instance, name) === undefined);
}
