import { unlessAlwaysTrue } from '../converters/boolean';
import type { Converter } from '../converters/converter';
import { string } from '../converters/string';
import { Budget, KEYS_PER_VALUE } from '../problems/budget';
import { Failure, reasonOf } from '../problems/finding';
import { textLayout } from '../slots/layout';
import { type Context, type Layout, Shape, type Slot, type Supply } from '../slots/model';
import { findMatches } from '../slots/query';

/** A single value, which one converter reads from one text. */
export class TextShape extends Shape {
  readonly name: string;
  override readonly isOneText = true;
  override readonly keepsEmpty: boolean;

  constructor(override readonly converter: Converter) {
    super();
    this.name = converter.name;
    this.keepsEmpty = converter.verbatim === true;
  }

  layOut(slot: Slot, { sources }: Supply, context: Context): Layout {
    return textLayout(slot, findMatches(slot, sources, context), context);
  }

  override parse(text: string, budget = new Budget()): unknown {
    const { converter } = this;
    if (converter.isJson) budget.spend('keys', countCollections(text) * KEYS_PER_VALUE);
    try {
      if (converter.gives !== 'anything') return converter.parse(text);
      return unlessAlwaysTrue(text, (given) => converter.parse(given));
    } catch (thrown) {
      const [known] = thrown instanceof Failure ? thrown.findings : [];
      const finding = known ?? {
        code: 'invalid',
        message: 'cannot be read',
        reason: reasonOf(thrown),
      };
      if (finding.code !== 'invalid') throw thrown;
      throw new Failure({ ...finding, subject: { text } });
    }
  }

  override spell(value: unknown): string | undefined {
    if (value === undefined || (value === null && !this.converter.isJson)) return undefined;
    return this.converter.format(value);
  }
}

/** The shape of a text that no field declares. The text is kept as it is. */
export const ANY_TEXT = new TextShape(string);

function countCollections(json: string): number {
  let count = 0;
  for (const char of json) if (char === '{' || char === '[') count++;
  return count;
}
