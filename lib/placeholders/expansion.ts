import { Input } from '../formats/input';
import { readJson } from '../formats/json';
import { jsonOf } from '../formats/tree';
import { KEYS_PER_VALUE } from '../problems/budget';
import { Failure, type Finding } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { DEFAULT_ORIGIN, type Origin } from '../problems/problem';
import { ANY_TEXT } from '../shapes/text';
import type { Reading, Slot } from '../slots/model';
import { isSecret } from '../slots/secrecy';
import { aboutSlot } from '../slots/slot';
import {
  asShellReads,
  dashedMessage,
  HIDDEN_NAME,
  isInEnvFile,
  isMinusOne,
  nonValueOfSecret,
  shownName,
} from './foreign-syntax';
import { joinReadings, type LookUp, type Written } from './look-up';
import {
  fixedNameOf,
  parseTemplate,
  type Placeholder,
  placeholdersIn,
  solePlaceholder,
  type Template,
} from './template';

const TOO_DEEP: Finding = {
  code: 'limit',
  message: `its placeholders go more than ${LIMITS.depth} deep, or are too many`,
};
const TOO_LARGE: Finding = { code: 'limit', message: 'its placeholders expand to more than 1 MiB' };

/** Replaces the placeholders in one text, within the limits. */
export class Expansion {
  /** For a text that is JSON: whether the text so far ends inside a string. */
  private isInString?: boolean;

  constructor(
    private readonly written: Written,
    private readonly lookUp: LookUp,
  ) {}

  expand(): Reading {
    const { written, lookUp } = this;
    if (!written.match?.entry.isCollection) return this.expandText(true);

    // Each string of a YAML mapping is expanded by itself, so that a `${` cannot span two.
    const parts: Reading[] = [];
    const json = jsonOf(readJson(written.text, new Input(written.match.entry.source)), (text) => {
      const part = new Expansion({ ...written, text }, lookUp).expandText(false);
      parts.push(part);
      return part.text;
    });
    return joinReadings(json, parts);
  }

  /**
   * @param isWhole The expanded text is all of the slot's text. The methods below use this name
   * too.
   */
  private expandText(isWhole: boolean): Reading {
    const { text } = this.written;
    const template = parseTemplate(text);
    if (!template) throw this.failure(TOO_DEEP);
    if (template.every((piece) => typeof piece === 'string')) return { text: template.join('') };

    // `${N:-1}` is an error even if `N` is set today, as it would be an error on the day that `N`
    // is unset.
    const mayHaveIt = text.includes(':-') && !isInEnvFile(this.written);
    const minusOne = mayHaveIt && placeholdersIn(template).find(isMinusOne);
    if (minusOne) {
      const name = this.shown(fixedNameOf(minusOne), minusOne === solePlaceholder(template));
      const message = `\${${name}:-1} is 1 in a shell, but minus 1 in Spring`;
      const hints = [`write \${${name}:1} for 1, or \${${name}: -1} for minus 1`];
      throw this.failure({ code: 'placeholder', message, hints });
    }

    const filled = this.fill(template, isWhole);
    this.lookUp.binding.load.budget.spend('characters', filled.text.length, this.origin);
    if (Buffer.byteLength(filled.text) > LIMITS.expandedBytes) throw this.failure(TOO_LARGE);
    return filled;
  }

  private fill(template: Template, isWhole: boolean): Reading {
    const [first] = template;
    if (isWhole && typeof first === 'string' && startsJsonFor(this.written.slot, first)) {
      this.isInString = false;
    }
    const isSole = isWhole && solePlaceholder(template) !== undefined;
    const parts: Reading[] = [];
    // The other placeholders may be wrong too, and one report should name them all.
    const causes = new Set<Finding>();
    let length = 0;
    for (const piece of template) {
      try {
        const part = typeof piece === 'string' ? this.passOver(piece) : this.descend(piece, isSole);
        parts.push(part);
        length += part.text.length;
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        for (const finding of error.findings) causes.add(finding);
      }
      if (length > LIMITS.expandedBytes) throw this.failure(TOO_LARGE);
    }
    if (parts.length < template.length) throw new Failure(causes);
    return joinReadings(parts.map(({ text }) => text).join(''), parts);
  }

  /**
   * Takes the text between placeholders as it is. In JSON, notes whether the text ends inside a
   * string.
   */
  private passOver(text: string): Reading {
    for (let at = 0; this.isInString !== undefined && at < text.length; at++) {
      if (text[at] === '\\') at++;
      else if (text[at] === '"') this.isInString = !this.isInString;
    }
    return { text };
  }

  private descend(placeholder: Placeholder, isWhole: boolean): Reading {
    const room = LIMITS.depth - this.lookUp.depth;
    this.lookUp.depth++;
    try {
      const found = room > 0 && this.substitute(this.asMeant(placeholder, isWhole), isWhole);
      // A remembered expansion may be too deep when it is used from this depth.
      if (!found || (found.depth ?? 0) >= room) throw this.failure(TOO_DEEP);
      return { ...found, depth: (found.depth ?? 0) + 1 };
    } finally {
      this.lookUp.depth--;
    }
  }

  private substitute(placeholder: Placeholder, isWhole: boolean): Reading {
    const { name: pieces, fallback, shell } = placeholder;
    const { written, lookUp } = this;
    const { slot, match } = written;
    const { load } = lookUp.binding;
    const named = new Expansion(written, lookUp).fill(pieces, false);
    const name = named.text.trim();
    // A name that placeholders have built may be long, so it counts by its length too.
    load.budget.spend('keys', KEYS_PER_VALUE + (name.length >> 6), this.origin);

    const actsAsEnv = isWhole && fallback !== undefined && !slot.readFor;
    const found = lookUp.textOf(name, { slot, match, isWhole, actsAsEnv });
    const use = { written, placeholder, name, isSet: found !== undefined, isWhole };
    const refusal = nonValueOfSecret(use, load);
    if (refusal) throw this.failure(refusal);
    lookUp.uses.push(use);

    if (found && !(shell && found.text === '')) {
      // Inside a JSON string, the value's quotes and backslashes are escaped, so that they survive
      // parsing.
      const text = this.isInString ? JSON.stringify(found.text).slice(1, -1) : found.text;
      return { ...joinReadings(text, [found, named]), found };
    }
    if (fallback) {
      const filled = this.fill(fallback, isWhole);
      const fallbackOf = { name, shape: isWhole ? slot.shape : ANY_TEXT };
      return { ...joinReadings(filled.text, [filled]), fallbackOf };
    }

    const safe = isSecret(named, load) ? HIDDEN_NAME : this.shown(name, isWhole);
    const message = `\${${safe}} is not set as a variable or a key`;
    const hints = [`set it, or add a fallback as in \${${safe}:text}; $\${ is a literal \${`];
    throw this.failure({ code: 'placeholder', message, hints, restsOn: name });
  }

  /** In a `.env` file, `${NAME-text}` has a fallback, as in a shell. Elsewhere it is one name. */
  private asMeant(placeholder: Placeholder, isWhole: boolean): Placeholder {
    const dashed = asShellReads(placeholder);
    if (!dashed) return placeholder;
    const whole = fixedNameOf(placeholder);
    const { slot, match } = this.written;
    const place = { slot, match, isWhole, actsAsEnv: false };
    if (whole && this.lookUp.textOf(whole, place)) return placeholder;
    if (isInEnvFile(this.written)) return dashed;
    if (!whole || placeholder.fallback) return placeholder;
    const message = dashedMessage(this.shown(fixedNameOf(dashed), isWhole));
    throw this.failure({ code: 'placeholder', message });
  }

  private shown(name: string | undefined, isWhole: boolean): string {
    return shownName(name, this.written, isWhole, this.lookUp.binding.load);
  }

  private get origin(): Origin {
    return this.written.match?.entry ?? DEFAULT_ORIGIN;
  }

  private failure(finding: Finding): Failure {
    return new Failure({ ...finding, ...aboutSlot(this.written.slot, this.origin) });
  }
}

/** Whether a slot will read a text with this start as JSON. */
function startsJsonFor({ shape }: Slot, start: string): boolean {
  return shape.converter ? shape.converter.isJson === true : /^\s*\[/.test(start);
}
