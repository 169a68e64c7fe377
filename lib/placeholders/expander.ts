import { hasPlaceholder } from '../formats/entry';
import { readJson } from '../formats/json';
import { jsonOf } from '../formats/tree';
import { Budget } from '../problems/budget';
import type { Finding, Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { holdsSecret } from '../problems/masking';
import { namesSecret } from '../problems/secret-names';
import type { Load } from '../slots/load';
import { about, DEFAULT_ORIGIN, type Reading, type Slot, type TextReading } from '../slots/slot';
import {
  cycle,
  ESCAPED,
  type Failure,
  minusOne,
  TOO_DEEP,
  TOO_LARGE,
  unresolved,
} from './failures';
import { escapesPlaceholder, HABITS } from './habits';
import { isVariableLike } from './look-up';
import {
  fixedNameOf,
  parseTemplate,
  type Placeholder,
  placeholdersIn,
  soleNameIn,
  solePlaceholder,
  type Template,
} from './template';

/** A name that stands for nothing. */
export const NOTHING = Symbol('nothing');

/** Here and below, `undefined` means that an error has been reported. */
export type Found = TextReading | typeof NOTHING | undefined;

/** @param standsIn The placeholder is the whole value and has a fallback, so it acts as `env`. */
type Resolve = (name: string, within: TextReading, asker: Slot, standsIn: boolean) => Found;

const HIDDEN_NAME = '...';
/** Replaces the placeholders in a text, within the limits. */
export class Expander {
  /** The texts being expanded, the outermost first. */
  private readonly trail: TextReading[] = [];
  private readonly failed = new Set<object | undefined>();
  private depth = 0;

  constructor(
    private readonly resolve: Resolve,
    private readonly load: Load,
    private readonly findings: Findings,
  ) {}

  /** @param asker The slot whose value needs this text. */
  expand(typed: TextReading, asker: Slot): TextReading | undefined {
    if (this.failed.has(identify(typed))) return undefined;
    const start = this.trail.findIndex((each) => identify(each) === identify(typed));
    if (start !== -1) {
      return this.fail(typed, cycle([...this.trail.slice(start), typed].map(keyOf)));
    }

    const template = parseTemplate(typed.text);
    if (!template) return this.fail(typed, TOO_DEEP);
    if (template.every((part) => typeof part === 'string')) {
      return { ...typed, text: template.join('') };
    }
    const ambiguous = [...placeholdersIn(template)].find(isMinusOne);
    if (ambiguous) {
      const name = fixedNameOf(ambiguous) ?? HIDDEN_NAME;
      return this.fail(
        typed,
        minusOne(this.shown(name, typed, ambiguous === solePlaceholder(template))),
      );
    }

    if (
      template.some(
        (piece, at) =>
          typeof piece === 'string' && typeof template[at + 1] === 'object' && piece.endsWith('\\'),
      ) &&
      escapesPlaceholder(typed.text)
    ) {
      this.findings.warn({ code: 'ambiguous', ...ESCAPED, ...whereOf(typed) });
    }

    this.trail.push(typed);
    const filled = this.fill(template, typed, asker, true);
    this.trail.pop();
    if (!filled) this.failed.add(identify(typed));
    if (filled) this.spend('characters', filled.text.length, typed);
    const isTooLarge = filled && Buffer.byteLength(filled.text) > LIMITS.expandedBytes;
    return isTooLarge ? this.fail(typed, TOO_LARGE) : filled && { ...typed, ...filled };
  }

  /**
   * For a collection as JSON. Each string is expanded by itself, so that none can leave its quotes.
   */
  expandStrings(typed: TextReading, asker: Slot): TextReading | undefined {
    const parts: Reading[] = [];
    const tree = readJson(typed.text, typed.origin ?? DEFAULT_ORIGIN, new Budget());
    const json = jsonOf(tree, (text) => {
      const part = hasPlaceholder(text) ? this.expand({ ...typed, text }, asker) : undefined;
      if (part) parts.push(madeOf(part.text, part.parts ?? []));
      return part?.text ?? text;
    });
    return this.failed.has(identify(typed)) ? undefined : { ...typed, ...madeOf(json, parts) };
  }

  /** @param isWhole The template stands for all of the text. */
  private fill(
    template: Template,
    within: TextReading,
    asker: Slot,
    isWhole: boolean,
  ): TextReading | undefined {
    const isSole = isWhole && solePlaceholder(template) !== undefined;
    const parts: TextReading[] = [];
    let length = 0;
    for (const piece of template) {
      const part =
        typeof piece === 'string' ? { text: piece } : this.descend(piece, within, asker, isSole);
      if (part) parts.push(part);
      length += part?.text.length ?? 0;
      if (length > LIMITS.expandedBytes) return this.fail(within, TOO_LARGE);
    }
    if (parts.length < template.length) return undefined;
    return madeOf(parts.map(({ text }) => text).join(''), parts);
  }

  private descend(
    placeholder: Placeholder,
    within: TextReading,
    asker: Slot,
    isSole: boolean,
  ): TextReading | undefined {
    if (this.depth >= LIMITS.depth) return this.fail(within, TOO_DEEP);
    this.depth++;
    const found = this.substitute(placeholder, within, asker, isSole);
    this.depth--;
    const depth = (found?.depth ?? 0) + 1;
    // What was expanded earlier, and remembered, may be too deep from here.
    if (found && this.depth + depth > LIMITS.depth) return this.fail(within, TOO_DEEP);
    return found && { ...found, depth };
  }

  private substitute(
    placeholder: Placeholder,
    within: TextReading,
    asker: Slot,
    isSole: boolean,
  ): TextReading | undefined {
    const { fallback, shell } = placeholder;
    const named = this.fill(placeholder.name, within, asker, false);
    if (!named) return undefined;
    const name = named.text.trim();
    this.spend('values', 1, within);
    this.spend('characters', name.length, within);
    const found = this.resolve(name, within, asker, isSole && fallback !== undefined);
    if (!found) return undefined;
    if (fallback && !shell && !this.checkHabits(name, fallback, found !== NOTHING, within, asker)) {
      return undefined;
    }
    if (found !== NOTHING && !(shell && found.text === '')) {
      return madeOf(found.text, [found, named]);
    }
    if (fallback) {
      const filled = this.fill(fallback, within, asker, isSole);
      return filled && { ...filled, fallbackOf: name };
    }
    const shown = this.load.secrets.masksReading(named)
      ? HIDDEN_NAME
      : this.shown(name, within, isSole);
    return this.fail(within, { ...unresolved(shown), restsOn: name });
  }

  /** Warns of another tool's syntax. False once that is an error, as it is for a masked value. */
  private checkHabits(
    name: string,
    [first]: Template,
    isSet: boolean,
    within: TextReading,
    asker: Slot,
  ): boolean {
    const { layers, secrets } = this.load;
    const fallback = typeof first === 'string' ? first : '';
    const isVariable = (each: string): boolean =>
      layers.environments.some((source) => source.variable(each));
    const habit = HABITS.find(
      ({ test, always }) => (always || !isSet) && test(name, fallback, isVariable),
    );
    if (!habit) return true;

    const isWritten =
      soleNameIn(within.text) === name ||
      (isVariableLike(name) && within.text.includes(`\${${name}:`));
    const message = habit.message(isWritten ? name : HIDDEN_NAME, fallback);
    const isMasked =
      secrets.masks(asker) ||
      secrets.masksReading(within) ||
      namesSecret(name) ||
      (name === 'env' && namesSecret(fallback));
    const hints = ['if the text after the colon is meant as the fallback, write :- before it'];
    if (habit.isNoValue && isMasked && !isSet) {
      this.fail(within, { code: 'placeholder', message, hints });
    } else this.findings.warn({ code: 'ambiguous', message, hints, ...whereOf(within) });
    return !this.failed.has(identify(within));
  }

  /** Inside a secret, what looks like a name may be a piece of the secret. */
  private shown(name: string, within: TextReading, isSole: boolean): string {
    const subject = { text: within.text, masked: this.load.secrets.masksReading(within) };
    return isSole || !holdsSecret(subject) ? name : HIDDEN_NAME;
  }

  private spend(kind: 'characters' | 'values', amount: number, within: Reading): void {
    this.load.layers.budget.spend(kind, amount, within.origin, keyOf(within));
  }

  private fail(within: Reading, failure: Failure): undefined {
    this.failed.add(identify(within));
    this.findings.error({ ...failure, ...whereOf(within) });
    return undefined;
  }
}

/** A text that remembers the texts that it was made of. */
export function madeOf(text: string, parts: readonly Reading[]): TextReading {
  return {
    text,
    parts,
    depth: parts.reduce((deepest, { depth = 0 }) => Math.max(deepest, depth), 0),
  };
}

function identify({ match, slot }: Reading): object | undefined {
  return match?.entry ?? slot;
}

function whereOf(reading: Reading): Pick<Finding, 'key' | 'field' | 'origin'> {
  return { key: keyOf(reading), ...(reading.slot && about(reading.slot)), origin: reading.origin };
}

function keyOf({ slot, match }: Reading): string {
  return slot?.key.text ?? match?.entry.key ?? '';
}

/** An error even where it is not needed today, as it would be on the day that it is. */
function isMinusOne({ shell, fallback }: Placeholder): boolean {
  return shell === true && fallback?.length === 1 && fallback[0] === '1';
}
