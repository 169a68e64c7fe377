import { Input } from '../formats/input';
import { readJson } from '../formats/json';
import { jsonOf } from '../formats/tree';
import { KEYS_PER_VALUE } from '../problems/budget';
import { Failure, type Finding } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { holdsSecret } from '../problems/masking';
import { namesSecret } from '../problems/secret-names';
import { isSecret } from '../problems/text';
import { ANY_TEXT } from '../shapes/text';
import type { Reading, Slot } from '../slots/model';
import { mayBeSecret, NameMark } from '../slots/secrecy';
import { about } from '../slots/slot';
import {
  asShellReads,
  BACKSLASH_ESCAPE,
  FOREIGN_SYNTAX,
  hasBackslashEscape,
  isMinusOne,
} from './foreign-syntax';
import { isVariableLike, joined, type LookUp } from './look-up';
import {
  fixedNameOf,
  parseTemplate,
  type Placeholder,
  placeholdersIn,
  soleNameIn,
  solePlaceholder,
  type Template,
} from './template';

const HIDDEN_NAME = '...';
const TOO_DEEP: Finding = {
  code: 'limit',
  message: `its placeholders go more than ${LIMITS.depth} deep, or are too many`,
};
const TOO_LARGE: Finding = { code: 'limit', message: 'its placeholders expand to more than 1 MiB' };

/** Replaces the placeholders in one text, within the limits. */
export class Expansion {
  /** Once the text shows itself to be JSON: whether what is filled so far ends inside a string. */
  private isInString?: boolean;

  /** @param written The text as it was written, with its marks. */
  constructor(
    private readonly written: Reading,
    private readonly slot: Slot,
    private readonly lookUp: LookUp,
  ) {}

  expand(): Reading {
    const { written, slot, lookUp } = this;
    if (!written.match?.entry.isCollection) return this.expandText(true);

    // Each string of a YAML mapping is expanded by itself, so that a `${` cannot span two.
    const parts: Reading[] = [];
    const json = jsonOf(readJson(written.text, new Input(written.match.entry.source)), (text) => {
      const part = new Expansion({ ...written, text }, slot, lookUp).expandText(false);
      parts.push(part);
      return part.text;
    });
    return joined(json, parts);
  }

  /** @param isWhole Here and below: what is expanded stands for all of the slot's text. */
  private expandText(isWhole: boolean): Reading {
    const { text } = this.written;
    const template = parseTemplate(text);
    if (!template) throw this.failure(TOO_DEEP);
    if (template.every((piece) => typeof piece === 'string')) return { text: template.join('') };

    // It is an error even where it is not needed today, as it would be on the day that it is.
    const mayHaveIt = text.includes(':-') && !this.isInEnvFile;
    const minusOne = mayHaveIt && placeholdersIn(template).find(isMinusOne);
    if (minusOne) {
      const name = this.shown(fixedNameOf(minusOne), minusOne === solePlaceholder(template));
      const message = `\${${name}:-1} is 1 in a shell, but minus 1 in Spring`;
      const hints = [`write \${${name}:1} for 1, or \${${name}: -1} for minus 1`];
      throw this.failure({ code: 'placeholder', message, hints });
    }
    if (hasBackslashEscape(template, text)) this.warn(BACKSLASH_ESCAPE);

    const filled = this.fill(template, isWhole);
    this.lookUp.binding.load.budget.spend('characters', filled.text.length, this.slot.origin);
    if (Buffer.byteLength(filled.text) > LIMITS.expandedBytes) throw this.failure(TOO_LARGE);
    return filled;
  }

  private fill(template: Template, isWhole: boolean): Reading {
    const [first] = template;
    if (isWhole && typeof first === 'string' && isJsonFor(this.slot, first)) {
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
    return joined(parts.map(({ text }) => text).join(''), parts);
  }

  /** Takes the text between placeholders, and in JSON follows its quotes. */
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
      // What was expanded earlier, and remembered, may be too deep from here.
      if (!found || (found.depth ?? 0) >= room) throw this.failure(TOO_DEEP);
      return { ...found, depth: (found.depth ?? 0) + 1 };
    } finally {
      this.lookUp.depth--;
    }
  }

  private substitute({ name: pieces, fallback, shell }: Placeholder, isWhole: boolean): Reading {
    const { written, slot, lookUp } = this;
    const { load } = lookUp.binding;
    const named = new Expansion(written, slot, lookUp).fill(pieces, false);
    const name = named.text.trim();
    // A name that placeholders have built may be long, so it counts by its length too.
    load.budget.spend('keys', KEYS_PER_VALUE + (name.length >> 6), slot.origin);

    const actsAsEnv = isWhole && fallback !== undefined && !slot.readFor;
    const found = lookUp.textOf(name, { slot, match: written.match, isWhole, actsAsEnv });
    if (fallback && !shell) this.checkSyntax(name, fallback, found !== undefined);
    if (found && !(shell && found.text === '')) {
      // Inside a JSON string, a quote or a backslash must stay what it is.
      const text = this.isInString ? JSON.stringify(found.text).slice(1, -1) : found.text;
      return joined(text, [found, named]);
    }
    if (fallback) {
      // What stands in for a secret, as in `${DB_PASSWORD:local}`, is one too.
      const filled = this.fill(fallback, isWhole);
      const { text } = filled;
      const isSecret =
        text !== '' && namesSecret(name) && mayBeSecret(text, isWhole ? slot.shape : ANY_TEXT);
      return { ...joined(text, [filled, new NameMark(name, load)]), isSecret };
    }

    const safe = isSecret(named) ? HIDDEN_NAME : this.shown(name, isWhole);
    const message = `\${${safe}} is not set as a variable or a key`;
    const hints = [`set it, or add a fallback as in \${${safe}:text}; $\${ is a literal \${`];
    throw this.failure({ code: 'placeholder', message, hints, restsOn: name });
  }

  /** In a `.env` file, `${NAME-text}` means what it does in a shell. Elsewhere that is a mistake. */
  private asMeant(placeholder: Placeholder, isWhole: boolean): Placeholder {
    const dashed = asShellReads(placeholder);
    if (!dashed) return placeholder;
    const whole = fixedNameOf(placeholder);
    const place = { slot: this.slot, match: this.written.match, isWhole, actsAsEnv: false };
    if (whole && this.lookUp.textOf(whole, place)) return placeholder;
    if (this.isInEnvFile) return dashed;
    if (!whole) return placeholder;

    const name = this.shown(fixedNameOf(dashed), isWhole);
    const message = `a shell's \${${name}-text} is one name here, which is not set: write \${${name}:-text}`;
    if (!placeholder.fallback) throw this.failure({ code: 'placeholder', message });
    this.warn({ code: 'ambiguous', message });
    return placeholder;
  }

  /** Warns of another tool's syntax. It fails where that would make a secret of no value at all. */
  private checkSyntax(name: string, [first]: Template, isSet: boolean): void {
    const { slot, written, lookUp } = this;
    const fallback = typeof first === 'string' ? first : '';
    const syntax = FOREIGN_SYNTAX.find(
      ({ test, always }) => (always || !isSet) && test(name, fallback, lookUp.binding.load),
    );
    if (!syntax) return;

    const isWritten =
      soleNameIn(written.text) === name ||
      (isVariableLike(name) && written.text.includes(`\${${name}:`));
    const message = syntax.message(isWritten ? name : HIDDEN_NAME, fallback);
    const hints = ['if the text after the colon is meant as the fallback, write :- before it'];
    const isForSecret =
      (slot.readFor ?? slot).isSecret ||
      isSecret(written) ||
      namesSecret(name === 'env' ? fallback : name);
    if (syntax.isNoValue && isForSecret && !isSet) {
      throw this.failure({ code: 'placeholder', message, hints });
    }
    this.warn({ code: 'ambiguous', message, hints });
  }

  /** Such a file is shared with shells and Compose, and never with Spring. */
  private get isInEnvFile(): boolean {
    return this.written.match?.source.traits.kind === '.env';
  }

  /** Inside a secret, what looks like a name may be a piece of the secret. */
  private shown(name: string | undefined, isWhole: boolean): string {
    return name !== undefined && (isWhole || !holdsSecret(this.written)) ? name : HIDDEN_NAME;
  }

  private warn(finding: Finding): void {
    this.lookUp.binding.findings.warn({ ...finding, ...about(this.slot) });
  }

  private failure(finding: Finding): Failure {
    return new Failure({ ...finding, ...about(this.slot) });
  }
}

/** Whether a slot will read a text that starts so as JSON. */
function isJsonFor({ shape }: Slot, start: string): boolean {
  return shape.converter ? shape.converter.isJson === true : /^\s*\[/.test(start);
}
