/** A unit's symbol and its size in the smallest unit. */
export type Unit = readonly [symbol: string, size: number];

/** Multiplies a decimal text by `size` exactly. As floats, 1.1 times 1000 is not 1100. */
export function scale(amount: string, size: number): number {
  const [whole = '', fraction = ''] = amount.split('.');
  return Number(`${String(BigInt(whole + fraction) * BigInt(size))}e-${fraction.length}`);
}

/** Writes a value in the first of `units` that divides the value without a rest. */
export function inLargestUnit(value: number, units: readonly Unit[]): string {
  const unit = value === 0 ? undefined : units.find(([, size]) => value % size === 0);
  return unit ? `${value / unit[1]}${unit[0]}` : String(value);
}

/**
 * Trims a text, and writes `1.048576e+06` as `1048576`. Helm prints large whole numbers in that
 * form. Past the safe integers such a number has lost digits, so it is left as it is and refused.
 */
export function withoutExponent(text: string): string {
  const trimmed = text.trim();
  if (!trimmed.includes('+')) return trimmed;
  const [, fraction = '', exponent] = /^[+-]?\d(?:\.(\d{1,20}))?e\+(\d{1,3})$/i.exec(trimmed) ?? [];
  const isWhole = fraction.replace(/0*$/, '').length <= Number(exponent);
  return isWhole && Number.isSafeInteger(Number(trimmed)) ? String(Number(trimmed)) : trimmed;
}
