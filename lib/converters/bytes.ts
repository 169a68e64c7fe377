import { type Converter, refusal } from './converter';
import { withoutExponent, inLargestUnit, scale, type Unit } from './units';

const PREFIXES = ['K', 'M', 'G', 'T', 'P'];
const UNITS = PREFIXES.map((prefix, index): Unit => [`${prefix}iB`, 1024 ** (index + 1)]).reverse();
const SIZE = /^(\d{1,20}(?:\.\d{1,20})?|\.\d{1,20}) ?(?:([kmgtp])i?b?|b|bytes?)?$/i;

/** Bytes. Every unit is a power of 1024. */
export const bytes: Converter<number> = {
  name: 'bytes',
  numeric: true,
  harmless: true,
  parse(text) {
    const [, amount, prefix = ''] = SIZE.exec(withoutExponent(text).replace(/^\+/, '')) ?? [];
    const exact = amount
      ? scale(amount, 1024 ** (PREFIXES.indexOf(prefix.toUpperCase()) + 1))
      : NaN;
    // `1.1GB` is a fair thing to write, though it is no whole number of bytes. `1.5B` is refused.
    const value = prefix && exact >= 1 ? Math.floor(exact) : exact;
    if (Number.isSafeInteger(value)) return value;
    throw refusal(
      'is not a size in bytes, such as 512, 64KB, 1.5 MiB or 2g',
      /^\s*-\d/.test(text)
        ? 'a size is never negative: for "no limit", make the field optional and leave it unset'
        : undefined,
    );
  },
  format: (value) => inLargestUnit(value, UNITS),
};
