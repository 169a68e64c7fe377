import { isDeepStrictEqual } from 'node:util';
import { rowsOfValue } from '../inspection/rows';
import { fixedNameOf, parseTemplate, placeholdersIn } from '../placeholders/template';
import { holdsSecret, mask } from '../problems/masking';
import { namesSecret } from '../problems/secret-names';
import type { Field } from '../schema/field';
import type { Shape } from '../schema/shape';
import { readWhole } from '../schema/spelling';
import { hidesItself } from '../slots/secrets';
import type { Reading } from '../slots/slot';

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

interface Owner {
  readonly shape: Shape;
  readonly field: Field;
  readonly key: string;
  readonly secret: boolean;
}

export function defaultTextOf(
  byDefault: Reading,
  { shape, field, key, secret }: Owner,
): DefaultText {
  const isTemplate = byDefault.text !== undefined;
  const rows = isTemplate
    ? [
        {
          key,
          text: byDefault.text,
          masked: secret || hidesItself(shape, byDefault.text) || fallsBackToSecret(byDefault.text),
        },
      ]
    : rowsOfValue(shape, byDefault.value, field, { key, path: '' }, secret || field.secret).flatMap(
        ({ key, text, masked }) => (text === undefined ? [] : { key, text, masked }),
      );
  const isSecret = rows.some(holdsSecret);
  const whole = rows.length === 1 && rows[0]?.key === key ? rows[0].text : undefined;
  const readsBack =
    !isSecret &&
    whole !== undefined &&
    (isTemplate || (field.transforms.length === 0 && givesAgain(shape, whole, byDefault.value)));
  return { pairs: rows.map((row) => [row.key, mask(row)]), isTemplate, isSecret, readsBack };
}

/** As in `${DB_PASSWORD:local}`. */
function fallsBackToSecret(text: string): boolean {
  return [...placeholdersIn(parseTemplate(text) ?? [])].some(
    (placeholder) => placeholder.fallback?.length && namesSecret(fixedNameOf(placeholder) ?? ''),
  );
}

/** A custom type's own spelling is only a guess. */
function givesAgain(shape: Shape, text: string, value: unknown): boolean {
  try {
    return isDeepStrictEqual(readWhole(shape, text), value);
  } catch {
    return false;
  }
}
