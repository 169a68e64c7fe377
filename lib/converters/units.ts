/** A unit's symbol and its size in the smallest unit. */
export type Unit = readonly [symbol: string, size: number];

/** `amount`, a plain decimal, times `size`. As floats, 1.1 times 1000 is not 1100. */
export function scale(amount: string, size: number): number {
  const [whole = '', fraction = ''] = amount.split('.');
  return Number(`${String(BigInt(whole + fraction) * BigInt(size))}e-${fraction.length}`);
}

/** The value in the first of `units` that holds it a whole number of times. */
export function inLargestUnit(value: number, units: readonly Unit[]): string {
  const unit = value === 0 ? undefined : units.find(([, size]) => value % size === 0);
  return unit ? `${value / unit[1]}${unit[0]}` : String(value);
}

/**
 * The trimmed text, with `1.048576e+06` as `1048576`: Helm writes large whole numbers so. Past the
 * safe integers it has lost digits on the way, so such a number is left to be refused.
 */
export function inDigits(text: string): string {
  const trimmed = text.trim();
  if (!trimmed.includes('+')) return trimmed;
  const [, fraction = '', exponent] = /^[+-]?\d(?:\.(\d{1,20}))?e\+(\d{1,3})$/i.exec(trimmed) ?? [];
  const isWhole = fraction.replace(/0*$/, '').length <= Number(exponent);
  return isWhole && Number.isSafeInteger(Number(trimmed)) ? String(Number(trimmed)) : trimmed;
}
