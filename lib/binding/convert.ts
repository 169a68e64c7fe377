import { type Converter, Refusal, UnusableType } from '../converters/converter';
import { isBrokenJson, jsonItemsIn, splitList } from '../converters/list';
import { isQuoted, slipsIn } from '../converters/slips';
import { type Finding, type Findings, reasonOf, type Subject } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { holdsSecret, piecesOf } from '../problems/masking';
import { converterOf, isTextual, type ListShape, type Shape } from '../schema/shape';
import { isGuessed } from '../schema/spelling';
import type { Load } from '../slots/load';
import { about, FAILED, type Slot, type TextReading } from '../slots/slot';
import { copyOf } from './copy';

const QUOTE = /["']/;
const BROKEN_JSON_HINT =
  'close each quote and bracket and remove a trailing comma, as in ["a", "b"]';

/** Turns one slot's text into its value. */
export class Conversion {
  private known?: readonly string[];
  private pieces?: (text: string) => Subject;

  constructor(
    private readonly slot: Slot,
    private readonly reading: TextReading,
    private readonly load: Load,
    private readonly findings: Findings,
    /** Further lines for a refusal. */
    private readonly causes: (slot: Slot) => readonly string[] = () => [],
  ) {}

  /** @param siblings The text of each field of the class, for `@Transform`. */
  value(siblings: object | undefined): unknown {
    const { slot, reading } = this;
    const given = reading.match?.entry;
    if (given?.value !== undefined && isGuessed(slot.shape, slot.field)) {
      return frozenList(copyOf(given.value));
    }
    if (given?.isCollection && slot.shape.kind === 'text' && !slot.shape.converter.isJson) {
      return this.refuse(reading.text, 'is a list or a mapping, where one value is expected', [
        'if it is meant as text, put it in quotes',
      ]);
    }
    if (siblings) return this.transformed(siblings);
    if (QUOTE.test(reading.text) && hasStrayQuotes(slot.shape, reading)) {
      this.findings.warn({
        code: 'ambiguous',
        message: 'has quotes, which are kept as part of the value',
        hints: ['remove them, or in a file write \\" for a quote that is meant'],
        ...this.about(reading.text),
      });
    }
    return given?.items && slot.shape.kind === 'list'
      ? this.parseList(slot.shape, reading.text, given.items)
      : this.parse(slot.shape, reading.text);
  }

  private transformed(siblings: object): unknown {
    const { text } = this.reading;
    let value: unknown = text;
    try {
      for (const transform of this.slot.field.transforms) value = transform(value, siblings);
    } catch (thrown) {
      return this.refuse(text, 'is refused by @Transform', slipsIn(text), {
        reason: reasonOf(thrown),
      });
    }
    return typeof value === 'string' ? this.parse(this.slot.shape, value) : frozenList(value);
  }

  /** @param item The text's place in its list, from 1. */
  private parse(shape: Shape, text: string, item?: number): unknown {
    if (shape.kind === 'text') return this.parseText(shape.converter, text, item);
    if (shape.kind === 'list' && (isTextual(shape) || text.trim() === '')) {
      const { item: inner, separator } = shape;
      const takesJson = inner.kind === 'text' && inner.converter.isJson === true;
      if (
        inner.kind === 'text' &&
        !takesJson &&
        jsonItemsIn(text)?.some((each) => each.text === undefined)
      ) {
        return this.refuse(text, 'holds a list or an object, where each item is one value', []);
      }
      if (!takesJson && isBrokenJson(text)) {
        return this.refuse(text, 'is broken JSON', [BROKEN_JSON_HINT]);
      }
      return this.parseList(shape, text, splitList(text, separator, takesJson));
    }
    const hint = `give each item its own key, from ${this.slot.key.text}[0] on, or write a JSON array`;
    return this.refuse(text, 'cannot be this whole list', [hint]);
  }

  private parseList(shape: ListShape, text: string, texts: readonly string[]): unknown {
    const items: unknown[] = [];
    let failures = 0;
    this.spend('items', texts.length);
    for (const itemText of texts) {
      const item = this.parse(shape.item, itemText, items.length + 1);
      if (typeof item === 'object' || typeof item === 'function') this.spend('values', 1);
      items.push(item);
      // Quotes around a list spoil its first and last items, but are one mistake.
      if (
        item === FAILED &&
        (++failures > LIMITS.findings || (items.length === 1 && isQuoted(text)))
      ) {
        break;
      }
    }
    return failures > 0 ? FAILED : Object.freeze(items);
  }

  private spend(kind: 'items' | 'values', amount: number): void {
    this.load.layers.budget.spend(kind, amount, this.reading.origin, this.slot.key.text);
  }

  private parseText(converter: Converter, text: string, item: number | undefined): unknown {
    if (converter.isJson) this.spend('values', occurrences(text, '{') + occurrences(text, '['));
    try {
      return converter.parse(text);
    } catch (thrown) {
      if (thrown instanceof UnusableType) {
        const where = thrown.mayBeTheText
          ? { ...about(this.slot), origin: this.reading.origin }
          : { field: this.slot.field.label };
        this.findings.error({ code: 'definition', message: thrown.message, ...where });
        return FAILED;
      }
      const { message, more } =
        thrown instanceof Refusal
          ? thrown
          : new Refusal('cannot be read', { reason: reasonOf(thrown) });
      const hints = [
        item ? `it is item ${item} of the list` : [],
        more.hint ?? [],
        slipsIn(text, converter),
      ];
      return this.refuse(text, message, hints.flat(), more);
    }
  }

  private refuse(
    text: string,
    message: string,
    hints: readonly string[],
    more: Refusal['more'] = {},
  ): typeof FAILED {
    const where = this.about(text);
    const reasonIsFixed = holdsSecret(where.subject) && isTrue(more.reasonIsFixed);
    this.findings.error({
      code: 'invalid',
      message,
      reason: more.reason,
      reasonIsFixed,
      hints: [...hints, ...(this.known ??= this.causes(this.slot))],
      ...where,
    });
    return FAILED;
  }

  private about(text: string): Pick<Finding, 'key' | 'field' | 'origin'> & { subject: Subject } {
    const { slot, reading } = this;
    this.pieces ??= piecesOf({ text: reading.text, masked: this.load.secrets.masks(slot) });
    return { subject: this.pieces(text), origin: reading.origin, ...about(slot) };
  }
}

/** A copy, so that an array which the application shares with other code stays its own. */
export function frozenList(value: unknown): unknown {
  return Array.isArray(value) ? Object.freeze(value.map(frozenList)) : value;
}

function occurrences(text: string, char: string): number {
  let count = 0;
  for (let at = text.indexOf(char); at !== -1; at = text.indexOf(char, at + 1)) count++;
  return count;
}

function isTrue(test: (() => boolean) | undefined): boolean {
  try {
    return test?.() === true;
  } catch {
    return false;
  }
}

function hasStrayQuotes(shape: Shape, { text, match }: TextReading): boolean {
  if (!match?.source.traits.typed || /^\\(?:["']|u002)/.test(match.entry.typed ?? '')) return false;
  if (!converterOf(shape)?.verbatim) return false;
  if (isQuoted(text.trimEnd())) return true;
  return (
    shape.kind === 'list' &&
    !jsonItemsIn(text) &&
    !isBrokenJson(text) &&
    (/^\[\s*["']/.test(text) || splitList(text, shape.separator).some(isQuoted))
  );
}
