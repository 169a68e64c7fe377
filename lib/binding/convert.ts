import { type Converter, Refusal, UnusableType } from '../converters/converter';
import { splitList } from '../converters/list';
import { isQuoted, slipsIn } from '../converters/slips';
import { type Findings, reasonOf, type Subject } from '../problems/finding';
import { piecesOf } from '../problems/masking';
import { innermost, isTextual, type Shape } from '../schema/shape';
import { about, type Reading, type TextSlot } from './slot';

/** Stands for a value that an error has been reported about. */
export const FAILED = Symbol('failed');

type TextReading = Extract<Reading, { state: 'text' }>;

/**
 * Turns a slot's text into its value.
 *
 * @param siblings The text of each field of the class, for `@Transform`.
 */
export function convert(
  slot: TextSlot,
  reading: TextReading,
  siblings: () => object,
  findings: Findings,
): unknown {
  const { place } = slot;
  const where = { ...about(place), origin: reading.origin };
  let pieces: ((text: string) => Subject) | undefined;
  const subjectOf = (text: string): Subject =>
    (pieces ??= piecesOf({ text: reading.text, masked: place.scope.secrets.masks(slot) }))(text);

  function refuse(
    text: string,
    message: string,
    hints: readonly string[],
    reason = '',
  ): typeof FAILED {
    findings.error({ code: 'invalid', subject: subjectOf(text), message, reason, hints, ...where });
    return FAILED;
  }

  function parseText(converter: Converter, text: string, position: readonly string[]): unknown {
    try {
      return converter.parse(text);
    } catch (thrown) {
      if (thrown instanceof UnusableType) {
        findings.error({ code: 'definition', message: thrown.message, field: place.field.label });
        return FAILED;
      }
      if (!(thrown instanceof Refusal)) {
        return refuse(text, 'cannot be read', position, reasonOf(thrown));
      }
      return refuse(
        text,
        thrown.message,
        [...position, ...slipsIn(text, converter)],
        thrown.reason,
      );
    }
  }

  function parse(
    shape: Shape,
    text: string,
    position: readonly string[],
    given?: readonly string[],
  ): unknown {
    if (shape.kind === 'text') return parseText(shape.converter, text, position);
    if (shape.kind !== 'list' || (!isTextual(shape) && text.trim() !== '')) {
      return refuse(
        text,
        `cannot be this whole list: give each item its own key, from ${where.key}[0] on`,
        [],
      );
    }
    const items: unknown[] = [];
    for (const item of given ?? splitList(text, shape.separator)) {
      items.push(parse(shape.item, item, [`it is item ${items.length + 1} of the list`]));
      // Quotes around a list spoil its first and last items, but are one mistake.
      if (items[0] === FAILED && isQuoted(text)) break;
    }
    return items.includes(FAILED) ? FAILED : Object.freeze(items);
  }

  if (place.field.transforms.length === 0) {
    if (hasStrayQuotes(slot, reading)) {
      const message = 'has quotes, which are kept as part of the value';
      const hints = ['remove them, or in a file write \\" for a quote that is meant'];
      findings.warn({
        code: 'ambiguous',
        subject: subjectOf(reading.text),
        message,
        hints,
        ...where,
      });
    }
    return parse(slot.shape, reading.text, [], reading.match?.entry.items);
  }

  let value: unknown = reading.text;
  try {
    for (const transform of place.field.transforms) value = transform(value, siblings());
  } catch (thrown) {
    return refuse(
      reading.text,
      'is refused by @Transform',
      slipsIn(reading.text),
      reasonOf(thrown),
    );
  }
  return typeof value === 'string' ? parse(slot.shape, value, []) : frozenList(value);
}

/** A copy, so that an array which the application shares with other code stays its own. */
export function frozenList(value: unknown): unknown {
  return Array.isArray(value) ? Object.freeze(value.map(frozenList)) : value;
}

function takesAnyText(shape: Shape): boolean {
  const bottom = innermost(shape);
  return bottom.kind === 'text' && bottom.converter.verbatim === true;
}

function hasStrayQuotes({ shape }: TextSlot, { text, match }: TextReading): boolean {
  if (!match?.source.traits.typed || match.entry.escapedQuote || !takesAnyText(shape)) return false;
  if (shape.kind === 'text' || !/["']/.test(text)) return isQuoted(text.trimEnd());
  return (
    isQuoted(text) || /^\[\s*["']/.test(text) || splitList(text, shape.separator).some(isQuoted)
  );
}
