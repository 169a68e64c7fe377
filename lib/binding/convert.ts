import { types } from 'node:util';
import { unlessAlwaysTrue } from '../converters/boolean';
import type { Budget } from '../problems/budget';
import { Failure, type Finding, onFailure, reasonOf, withContext } from '../problems/finding';
import { hasEmbeddedSecret } from '../problems/masking';
import { copyOf } from '../slots/copy';
import {
  type Binding,
  type Field,
  type Reading,
  type Shape,
  type Slot,
  Stage,
} from '../slots/model';
import { aboutSlot, originOfSlot, textOf } from '../slots/slot';
import { missingFinding, throwFinding } from '../validation/wording';

/** Turns a slot's text, or its default, into its value. */
export class Conversion {
  /** The text of each field of a class, which `@Transform` knows as `obj`. */
  private readonly texts = new Map<Slot | undefined, object>();

  constructor(private readonly binding: Binding) {}

  valueOf(slot: Slot): unknown {
    const { field } = slot;
    const { reading, byDefault } = slot.selection;
    const { load } = this.binding;
    if (!reading) {
      if (byDefault?.value !== undefined) return takeDefault(slot, byDefault.value);
      if (field.optional) return undefined;
      throw new Failure(missingFinding(slot, load));
    }
    const siblings = field.transforms.length > 0 ? this.textsBeside(slot) : {};
    return onFailure(
      () => parseReading(slot, reading, siblings, load.budget),
      (failure) => {
        throw located(failure, slot, reading);
      },
    );
  }

  /** What `@Transform` makes of a value that was built of several keys. */
  transformed(slot: Slot, built: unknown): unknown {
    if (!slot.field.textShape || built === undefined) return built;
    let value: unknown;
    try {
      value = transform(built, slot.field, this.textsBeside(slot));
    } catch (thrown) {
      throw new Failure(throwFinding('its @Transform', thrown, slot, [slot]));
    }
    if (!holdsNaN(value)) return frozenList(value);
    const message = 'its @Transform gave NaN or an invalid date';
    throw new Failure({ code: 'invalid', message, ...aboutSlot(slot, originOfSlot(slot)) });
  }

  private textsBeside({ parent }: Slot): object {
    const { findings, resolve } = this.binding;
    const textIn = (slot: Slot): [Field, string][] => {
      const { form, matches } = slot.layout;
      const hasText = form === 'text' && (!slot.field.defaultFrom || matches.length > 0);
      const reading =
        hasText && findings.attempt(() => resolve(slot, Stage.Read).selection.reading);
      return reading ? [[slot.field, reading.text]] : [];
    };
    const texts =
      this.texts.get(parent) ?? byEveryName(parent?.layout.children.flatMap(textIn) ?? []);
    this.texts.set(parent, texts);
    return texts;
  }
}

/** With `@Expose({ name: 'FLAG' })` or `env: 'FLAG'`, a `@Transform` may look for `obj.FLAG`. */
function byEveryName(texts: readonly [Field, string][]): object {
  const object = Object.fromEntries(texts.map(([{ name }, text]) => [name, text]));
  for (const [{ key, synonyms, variables }, value] of texts) {
    for (const name of [...synonyms, ...variables, key]) {
      if (!Object.hasOwn(object, name)) Object.defineProperty(object, name, { value });
    }
  }
  return object;
}

/** Converts a text. The caller adds the slot to any failure. */
export function parseReading(
  slot: Slot,
  reading: Reading,
  siblings = {},
  budget?: Budget,
): unknown {
  const { text, match } = reading;
  const { field } = slot;
  const shape = field.textShape ?? slot.shape;
  const refuse = (message: string, hints: string[], reason?: string): Failure =>
    new Failure({ code: 'invalid', subject: { text }, message, hints, reason });
  const { value, items, isCollection } = match?.entry ?? {};
  if (value !== undefined && isSpelledByGuess(slot)) return frozenList(copyOf(value));
  if (isCollection && shape.converter && !shape.converter.isJson) {
    const hint = 'if it is meant as text, put it in quotes';
    throw refuse('is a list or a mapping, where one value is expected', [hint]);
  }
  // The application's own code, such as `parseInt`, may answer bad text with NaN and not throw.
  const unlessNaN = (result: unknown): unknown => {
    if (!holdsNaN(result) || text.includes('NaN')) return result;
    throw refuse('gives NaN or an invalid date', []);
  };
  if (field.transforms.length === 0) {
    const parsed = shape.parse?.(text, budget, items);
    return shape.innermost.converter?.gives === 'anything' ? unlessNaN(parsed) : parsed;
  }

  let transformed: unknown;
  try {
    transformed = unlessAlwaysTrue(text, (given) => transform(given, field, siblings));
  } catch (thrown) {
    const [own] = thrown instanceof Failure ? thrown.findings : [];
    if (own) throw new Failure({ ...own, subject: { text } });
    throw refuse('is refused by @Transform', [], reasonOf(thrown));
  }
  if (typeof transformed === 'string') return unlessNaN(shape.parse?.(transformed, budget));
  return frozenList(unlessNaN(transformed));
}

function holdsNaN(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(holdsNaN);
  return Number.isNaN(types.isDate(value) ? value.getTime() : value);
}

/**
 * Whether a slot's type has no `format`, so that the text written for a value may not read back.
 */
export function isSpelledByGuess({ shape, field }: Slot): boolean {
  return field.transforms.length > 0 || shape.innermost.converter?.guesses === true;
}

function transform(input: unknown, { transforms }: Field, siblings: object): unknown {
  return transforms.reduce((value, each) => each(value, siblings), input);
}

/** Adds the slot's key, field and origin to the findings of a refused text. */
function located({ findings }: Failure, slot: Slot, whole: Reading): Failure {
  // Cut from its URL, a password no longer looks like a password. So a piece is hidden if any part
  // of the whole text is.
  const asPiece = { isSecret: hasEmbeddedSecret(whole.text), parts: [whole] };
  const asItems = `give each item its own key, from ${slot.key.text}[0] on, or write a JSON array`;
  const more = slot.shape.isOneText || slot.field.textShape ? [] : [asItems];
  const locate = ({ subject, hints = [], ...finding }: Finding): Finding => ({
    ...finding,
    subject: subject && (subject.text === whole.text ? whole : { ...subject, ...asPiece }),
    hints: subject && [...hints, ...more],
    ...aboutSlot(slot),
  });
  // A finding that names a field already is about a declaration, and not about this text.
  return new Failure(findings.map((finding) => (finding.field ? finding : locate(finding))));
}

/** A default that is a value needs no conversion, but it must still be in its type's range. */
function takeDefault(slot: Slot, value: unknown): unknown {
  const { converter } = slot.shape.innermost;
  const isChecked = converter?.narrow && slot.field.transforms.length === 0;
  for (const item of isChecked ? [value].flat(Infinity).filter((each) => each !== null) : []) {
    const text = converter?.format(item) ?? '';
    const where = { subject: { ...textOf(slot), text }, ...aboutSlot(slot) };
    withContext(
      () => converter?.parse(text),
      () => where,
    );
  }
  // The default is copied, so that no load shares an object with another load or the application.
  return frozenList(adopted(copyOf(value), slot.shape));
}

function adopted(value: unknown, { part, converter }: Shape): unknown {
  if (part && Array.isArray(value)) return value.map((item) => adopted(item, part));
  return converter?.adopt?.(value) ?? value;
}

/** Freezes a copy of an array, because the application may share the original with other code. */
function frozenList(value: unknown): unknown {
  return Array.isArray(value) ? Object.freeze(value.map(frozenList)) : value;
}
