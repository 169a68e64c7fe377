import type { Origin } from './problem';
import { errorOf } from './props-error';

/** The most that one load may make. Within these limits, a load fits a heap of 512 MiB. */
const BUDGETS = {
  characters: { max: 128 * 1024 * 1024, of: 'characters of files and expanded placeholders' },
  items: { max: 9_000_000, of: 'items in lists on one line' },
  keys: { max: 3_000_000, of: 'keys, where each value and placeholder counts as seven' },
};

/** A slot, a placeholder or an object takes the memory of about this many keys. */
export const KEYS_PER_VALUE = 7;

export const MAX_VALUES = Math.floor(BUDGETS.keys.max / KEYS_PER_VALUE);

/** Counts what a load makes. Past a limit the load ends at once, as going on would cost more. */
export class Budget {
  private spent = { characters: 0, items: 0, keys: 0 };

  spend(kind: keyof typeof BUDGETS, amount: number, origin?: Origin, key?: string): void {
    const { max, of } = BUDGETS[kind];
    if ((this.spent[kind] += amount) <= max) return;
    const message = `the configuration is past the limit of ${max} ${of}`;
    throw errorOf([{ code: 'limit', message, origin, key }]);
  }

  /** Runs a step. If the step throws, what it made is dropped, so its cost is given back. */
  refundIfThrows(step: () => void): void {
    const before = { ...this.spent };
    try {
      step();
    } catch (error) {
      this.spent = before;
      throw error;
    }
  }
}
