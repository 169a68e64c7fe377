import type { Entry } from '../../formats/entry';
import type { Finding } from '../../problems/finding';
import type { Load } from '../../slots/load';
import type { Slot } from '../../slots/slot';
import type { Environment } from '../../sources/environment';
import { fullPrefix } from '../../sources/variable-name';
import { isUnset, shownKey, variablesOf } from './stray';
import { differsInLongWord, isLeaf, variableFinder, type Wanted, wantedAs } from './typos';

const FILE_SUFFIX = /_FILE$/;

/** Finds the variables that were meant for a field, and that nothing read. */
export class StrayVariables {
  private byName?: Map<string, Slot>;

  constructor(
    private readonly slots: readonly Slot[],
    private readonly load: Load,
    private readonly isUnread: (entry: Entry) => boolean,
  ) {}

  warning(entry: Entry, hint: string): Finding {
    const message = 'is not read by any field or placeholder';
    return {
      code: 'unknown-key',
      key: shownKey(entry, this.load),
      origin: entry,
      message,
      hints: [hint],
    };
  }

  /** A real variable outside the prefix may be any program's, so it must be very like a field's. */
  *lookAlikes(): Generator<[Entry, Wanted]> {
    const { envPrefix } = this.load.layers;
    let find: ((name: string) => Wanted | undefined) | undefined;
    for (const [entry, source] of this.candidates()) {
      const { key, line } = entry;
      const isOurs = !!envPrefix && key.startsWith(fullPrefix(envPrefix));
      const bare = key.replace(FILE_SUFFIX, '');
      if (this.declared.has(key) || this.declared.has(bare)) continue;

      find ??= variableFinder(Array.from(this.declared, ([name, slot]) => wantedAs(name, slot)));
      const meant = find(key) ?? find(bare);
      if (!meant || source.isOfService(key)) continue;
      if (!isOurs && line === undefined) {
        const isOverridden = meant.slot.matches.some((match) => match.source === source);
        if (!isOverridden && differsInLongWord(key, meant.name) && this.isUnread(entry)) {
          yield [entry, meant];
        }
        continue;
      }
      const isRead = bare !== key && meant.slot.reading?.match?.entry.key === bare;
      if (!isRead && (isOurs || isUnset(meant.slot)) && this.isUnread(entry)) {
        yield [entry, meant];
      }
    }
  }

  /** `NAME_FILE` for a field that is masked by its name alone, and so does not look for it. */
  *pointers(): Generator<[Entry, hint: string]> {
    for (const [entry] of this.candidates()) {
      if (!FILE_SUFFIX.test(entry.key) || this.declared.has(entry.key)) continue;
      const bare = entry.key.replace(FILE_SUFFIX, '');
      const owner = this.declared.get(bare);
      if (!owner || owner.secret || owner.reading?.match?.byVariable) continue;
      if (this.load.secrets.masks(owner) && this.isUnread(entry)) {
        yield [entry, `it stands in for ${bare} only if ${owner.field.label} has secret: true`];
      }
    }
  }

  /** The variables under a record's name that gave it no entry. */
  *underRecords(): Generator<[Entry, hint: string]> {
    for (const slot of this.slots) {
      if (slot.shape.kind !== 'record') continue;
      const hint = slot.shape.fromEnv
        ? `it names no entry of ${slot.key.text}, or no field of one`
        : `a variable adds an entry to ${slot.key.text} only with t.record(type, { fromEnv: true })`;
      for (const { entry, source, rest } of slot.matches) {
        if (!source.traits.variables || !rest || entry.text === '' || !this.isUnread(entry)) {
          continue;
        }
        const pointsAt =
          FILE_SUFFIX.test(entry.key) && this.declared.get(entry.key.replace(FILE_SUFFIX, ''));
        if (!(pointsAt && pointsAt.secret)) yield [entry, hint];
      }
    }
  }

  /** Every variable that has a value and was not asked for. */
  private *candidates(): Generator<[Entry, Environment]> {
    for (const source of this.load.layers.environments) {
      for (const entry of source.startingWith('')) {
        if (entry.text !== '' && !this.load.read.has(entry)) yield [entry, source];
      }
    }
  }

  /** The slot that reads each variable by its exact name. */
  private get declared(): Map<string, Slot> {
    return (this.byName ??= new Map(
      this.slots
        .filter(isLeaf)
        .flatMap((slot) => variablesOf(slot, this.load).map((name) => [name, slot])),
    ));
  }
}
