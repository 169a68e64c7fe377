import { type Converter, Refusal, UnusableType } from '../converters/converter';
import { splitList } from '../converters/list';
import { isQuoted, slipsIn } from '../converters/slips';
import { type Finding, type Findings, reasonOf, type Subject } from '../problems/finding';
import { piecesOf } from '../problems/masking';
import { innermost, isTextual, type ListShape, type Shape } from '../schema/shape';
import type { Secrets } from '../slots/secrets';
import { about, FAILED, type Slot, type TextReading } from '../slots/slot';

/** Turns one slot's text into its value. */
export class Conversion {
  private pieces?: (text: string) => Subject;

  constructor(
    private readonly slot: Slot,
    private readonly reading: TextReading,
    private readonly secrets: Secrets,
    private readonly findings: Findings,
  ) {}

  /** @param siblings The text of each field of the class, for `@Transform`. */
  value(siblings: object | undefined): unknown {
    const { slot, reading } = this;
    if (siblings) return this.transformed(siblings);
    if (hasStrayQuotes(slot.shape, reading)) {
      this.findings.warn({
        code: 'ambiguous',
        message: 'has quotes, which are kept as part of the value',
        hints: ['remove them, or in a file write \\" for a quote that is meant'],
        ...this.about(reading.text),
      });
    }
    const given = reading.match?.entry.items;
    return given && slot.shape.kind === 'list'
      ? this.parseList(slot.shape, reading.text, given)
      : this.parse(slot.shape, reading.text);
  }

  private transformed(siblings: object): unknown {
    const { text } = this.reading;
    let value: unknown = text;
    try {
      for (const transform of this.slot.field.transforms) value = transform(value, siblings);
    } catch (thrown) {
      return this.refuse(text, 'is refused by @Transform', slipsIn(text), reasonOf(thrown));
    }
    return typeof value === 'string' ? this.parse(this.slot.shape, value) : frozenList(value);
  }

  /** @param item The text's place in its list, from 1. */
  private parse(shape: Shape, text: string, item?: number): unknown {
    if (shape.kind === 'text') return this.parseText(shape.converter, text, item);
    if (shape.kind === 'list' && (isTextual(shape) || text.trim() === '')) {
      return this.parseList(shape, text, splitList(text, shape.separator));
    }
    const hint = `give each item its own key, from ${this.slot.key.text}[0] on`;
    return this.refuse(text, 'cannot be this whole list', [hint]);
  }

  private parseList(shape: ListShape, text: string, texts: readonly string[]): unknown {
    const items: unknown[] = [];
    for (const itemText of texts) {
      items.push(this.parse(shape.item, itemText, items.length + 1));
      // Quotes around a list spoil its first and last items, but are one mistake.
      if (items.length === 1 && items[0] === FAILED && isQuoted(text)) break;
    }
    return items.includes(FAILED) ? FAILED : Object.freeze(items);
  }

  private parseText(converter: Converter, text: string, item: number | undefined): unknown {
    try {
      return converter.parse(text);
    } catch (thrown) {
      if (thrown instanceof UnusableType) {
        this.findings.error({
          code: 'definition',
          message: thrown.message,
          field: this.slot.field.label,
        });
        return FAILED;
      }
      const { message, reason } =
        thrown instanceof Refusal ? thrown : new Refusal('cannot be read', reasonOf(thrown));
      const hints = slipsIn(text, converter);
      return this.refuse(
        text,
        message,
        item ? [`it is item ${item} of the list`, ...hints] : hints,
        reason,
      );
    }
  }

  private refuse(
    text: string,
    message: string,
    hints: readonly string[],
    reason = '',
  ): typeof FAILED {
    this.findings.error({ code: 'invalid', message, reason, hints, ...this.about(text) });
    return FAILED;
  }

  private about(text: string): Pick<Finding, 'subject' | 'key' | 'field' | 'origin'> {
    const { slot, reading } = this;
    this.pieces ??= piecesOf({ text: reading.text, masked: this.secrets.masks(slot) });
    return { subject: this.pieces(text), origin: reading.origin, ...about(slot) };
  }
}

/** A copy, so that an array which the application shares with other code stays its own. */
export function frozenList(value: unknown): unknown {
  return Array.isArray(value) ? Object.freeze(value.map(frozenList)) : value;
}

function hasStrayQuotes(shape: Shape, { text, match }: TextReading): boolean {
  if (!match?.source.traits.typed || match.entry.escapedQuote) return false;
  const bottom = innermost(shape);
  if (bottom.kind !== 'text' || !bottom.converter.verbatim) return false;
  if (isQuoted(text.trimEnd())) return true;
  return (
    shape.kind === 'list' &&
    (/^\[\s*["']/.test(text) || splitList(text, shape.separator).some(isQuoted))
  );
}
