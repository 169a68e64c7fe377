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
