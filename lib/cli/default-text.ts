import { readsBack, rowsOfValue } from '../inspection/rows';
import { isSet } from '../loader/to-map';
import { fixedNameOf, parseTemplate, placeholdersIn } from '../placeholders/template';
import { holdsSecret, mask } from '../problems/masking';
import { namesSecret } from '../problems/secret-names';
import type { Slot } from '../slots/model';

/** A default, written out with its secrets masked. */
export interface DefaultText {
  /** One pair, or several for a record or an indexed list. */
  readonly pairs: readonly (readonly [key: string, text: string])[];
  /** It was given as text, so `${…}` in it is a placeholder. */
  readonly isTemplate: boolean;
  /** Something in it is masked. */
  readonly isSecret: boolean;
  /** Reading the one pair is sure to give the default again. */
  readonly readsBack: boolean;
}

/** `undefined` for a slot with no default, or one that `defaultFrom` gives. */
export function defaultTextOf(slot: Slot): DefaultText | undefined {
  const { byDefault, shape, field } = slot;
  if (!byDefault || byDefault.isDerived) return undefined;
  const key = slot.key.text;
  const { text, value } = byDefault;
  if (text !== undefined) {
    const isHidden =
      slot.isSecret || shape.innermost.converter?.hides?.(text) === true || fallsBackToSecret(text);
    const written = { text, isSecret: isHidden };
    const isSecret = holdsSecret(written);
    return { pairs: [[key, mask(written)]], isTemplate: true, isSecret, readsBack: !isSecret };
  }

  const rows = rowsOfValue(slot, value).filter(isSet);
  const isSecret = rows.some(holdsSecret);
  const isOneLine = !isSecret && rows[0]?.key === key && field.transforms.length === 0;
  const pairs = rows.map((row) => [row.key, mask(row)] as const);
  return {
    pairs,
    isTemplate: false,
    isSecret,
    readsBack: isOneLine && readsBack(slot, value, rows),
  };
}

/** As in `${DB_PASSWORD:local}`. */
function fallsBackToSecret(text: string): boolean {
  return [...placeholdersIn(parseTemplate(text) ?? [])].some(
    (placeholder) => placeholder.fallback?.length && namesSecret(fixedNameOf(placeholder) ?? ''),
  );
}
