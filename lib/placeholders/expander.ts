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
import type { Binding, Reading, Slot } from '../slots/model';
import { mayBeSecret, NameMark } from '../slots/secrecy';
import { about } from '../slots/slot';
import {
  asShellReads,
  BACKSLASH_ESCAPE,
  FOREIGN_SYNTAX,
  hasBackslashEscape,
} from './foreign-syntax';
import { isVariableLike, joined, LookUp } from './look-up';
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
const TOO_DEEP = `its placeholders go more than ${LIMITS.depth} deep, or are too many`;
const TOO_LARGE = 'its placeholders expand to more than 1 MiB';

/** A text that is being expanded. */
interface Expansion {
  readonly slot: Slot;
  /** As it was written, with its marks. */
  readonly written: Reading;
  /** Once the text shows itself to be JSON: whether what is filled so far ends inside a string. */
  isInString?: boolean;
}

/** Replaces the placeholders in a text, within the limits. */
export class Expander {
  private readonly lookUp: LookUp;
  private depth = 0;

  constructor(private readonly binding: Binding) {
    this.lookUp = new LookUp(binding);
  }

  expand(written: Reading, slot: Slot): Reading {
    const { match, text } = written;
    if (!match?.entry.isCollection) return this.expandText(text, { slot, written });

    // Each string of a YAML mapping is expanded by itself, so that a `${` cannot span two.
    const parts: Reading[] = [];
    const json = jsonOf(readJson(text, new Input(match.entry.source)), (each) => {
      const part = this.expandText(each, { slot, written: { ...written, text: each } }, false);
      parts.push(part);
      return part.text;
    });
    return joined(json, parts);
  }

  private expandText(text: string, expansion: Expansion, isWhole = true): Reading {
    const template = parseTemplate(text);
    if (!template) throw failure(expansion, { code: 'limit', message: TOO_DEEP });
    if (template.every((piece) => typeof piece === 'string')) return { text: template.join('') };

    // It is an error even where it is not needed today, as it would be on the day that it is.
    const mayHaveIt = text.includes(':-') && !isInEnvFile(expansion);
    const minusOne = mayHaveIt && [...placeholdersIn(template)].find(isMinusOne);
    if (minusOne) {
      const name = shown(fixedNameOf(minusOne), expansion, minusOne === solePlaceholder(template));
      const message = `\${${name}:-1} is 1 in a shell, but minus 1 in Spring`;
      const hints = [`write \${${name}:1} for 1, or \${${name}: -1} for minus 1`];
      throw failure(expansion, { code: 'placeholder', message, hints });
    }
    if (hasBackslashEscape(template, text)) {
      this.binding.findings.warn({ ...BACKSLASH_ESCAPE, ...whereIs(expansion) });
    }

    const filled = this.fill(template, expansion, isWhole);
    this.binding.load.layers.budget.spend('characters', filled.text.length, expansion.slot.origin);
    if (Buffer.byteLength(filled.text) <= LIMITS.expandedBytes) return filled;
    throw failure(expansion, { code: 'limit', message: TOO_LARGE });
  }

  /** @param isWhole The template stands for all of the text. */
  private fill(template: Template, expansion: Expansion, isWhole: boolean): Reading {
    const [first] = template;
    if (isWhole && typeof first === 'string' && isJsonFor(expansion.slot, first)) {
      expansion.isInString = false;
    }
    const isSole = isWhole && solePlaceholder(template) !== undefined;
    const parts: Reading[] = [];
    const causes = new Set<Finding>();
    let length = 0;
    for (const piece of template) {
      try {
        const part =
          typeof piece === 'string'
            ? passOver(piece, expansion)
            : this.descend(piece, expansion, isSole);
        parts.push(part);
        length += part.text.length;
      } catch (error) {
        // The other placeholders may be wrong too, and one report should name them all.
        if (!(error instanceof Failure)) throw error;
        for (const finding of error.findings) causes.add(finding);
      }
      if (length > LIMITS.expandedBytes) {
        throw failure(expansion, { code: 'limit', message: TOO_LARGE });
      }
    }
    if (parts.length < template.length) throw new Failure(causes);
    return joined(parts.map(({ text }) => text).join(''), parts);
  }

  private descend(placeholder: Placeholder, expansion: Expansion, isWhole: boolean): Reading {
    const room = LIMITS.depth - this.depth;
    this.depth++;
    try {
      const found = room > 0 ? this.substitute(placeholder, expansion, isWhole) : undefined;
      // What was expanded earlier, and remembered, may be too deep from here.
      const depth = (found?.depth ?? 0) + 1;
      if (found && depth <= room) return { ...found, depth };
      throw failure(expansion, { code: 'limit', message: TOO_DEEP });
    } finally {
      this.depth--;
    }
  }

  private substitute(placeholder: Placeholder, expansion: Expansion, isWhole: boolean): Reading {
    const { slot, written } = expansion;
    const { load } = this.binding;
    const { fallback, shell } = placeholder;
    const dashed = this.withShellsDash(placeholder, expansion, isWhole);
    if (dashed) return this.substitute(dashed, expansion, isWhole);
    const named = this.fill(placeholder.name, { slot, written }, false);
    const name = named.text.trim();
    // A name that placeholders have built may be long, so it counts by its length too.
    load.layers.budget.spend('keys', KEYS_PER_VALUE + (name.length >> 6), slot.origin);

    const actsAsEnv = isWhole && fallback !== undefined && !slot.readFor;
    const found = this.lookUp.textOf(name, { slot, match: written.match, isWhole, actsAsEnv });
    if (fallback && !shell) this.checkSyntax(name, fallback, found !== undefined, expansion);
    if (found && !(shell && found.text === '')) {
      // Inside a JSON string, a quote or a backslash must stay what it is.
      return joined(expansion.isInString ? JSON.stringify(found.text).slice(1, -1) : found.text, [
        found,
        named,
      ]);
    }
    if (fallback) {
      // What stands in for a secret, as in `${DB_PASSWORD:local}`, is one too.
      const filled = this.fill(fallback, expansion, isWhole);
      const { text } = filled;
      const isSecret =
        text !== '' && namesSecret(name) && mayBeSecret(text, isWhole ? slot.shape : ANY_TEXT);
      return { ...joined(text, [filled, new NameMark(name, load)]), isSecret };
    }

    const safe = isSecret(named) ? HIDDEN_NAME : shown(name, expansion, isWhole);
    const message = `\${${safe}} is not set as a variable or a key`;
    const hints = [`set it, or add a fallback as in \${${safe}:text}; $\${ is a literal \${`];
    throw failure(expansion, { code: 'placeholder', message, hints, restsOn: name });
  }

  /** In a `.env` file, `${NAME-text}` means what it does in a shell. Elsewhere that is a mistake. */
  private withShellsDash(
    placeholder: Placeholder,
    expansion: Expansion,
    isWhole: boolean,
  ): Placeholder | undefined {
    const dashed = asShellReads(placeholder);
    if (!dashed) return undefined;
    const { slot, written } = expansion;
    const whole = fixedNameOf(placeholder);
    if (
      whole &&
      this.lookUp.textOf(whole, { slot, match: written.match, isWhole, actsAsEnv: false })
    ) {
      return undefined;
    }
    if (isInEnvFile(expansion)) return dashed;
    if (!whole) return undefined;

    const name = shown(fixedNameOf(dashed), expansion, isWhole);
    const message = `a shell's \${${name}-text} is one name here, which is not set: write \${${name}:-text}`;
    if (!placeholder.fallback) throw failure(expansion, { code: 'placeholder', message });
    this.binding.findings.warn({ code: 'ambiguous', message, ...whereIs(expansion) });
    return undefined;
  }

  /** Warns of another tool's syntax. It fails where that would make a secret of no value at all. */
  private checkSyntax(name: string, [first]: Template, isSet: boolean, expansion: Expansion): void {
    const { slot, written } = expansion;
    const { load, findings } = this.binding;
    const fallback = typeof first === 'string' ? first : '';
    const hasVariable = (each: string): boolean =>
      load.layers.environments.some((source) => source.variable(each));
    const syntax = FOREIGN_SYNTAX.find(
      ({ test, always }) => (always || !isSet) && test(name, fallback, hasVariable),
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
      throw failure(expansion, { code: 'placeholder', message, hints });
    }
    findings.warn({ code: 'ambiguous', message, hints, ...whereIs(expansion) });
  }
}

/** Such a file is shared with shells and Compose, and never with Spring. */
function isInEnvFile({ written }: Expansion): boolean {
  return written.match?.source.traits.kind === '.env';
}

/** Whether a slot will read a text that starts so as JSON. */
function isJsonFor({ shape }: Slot, start: string): boolean {
  if (shape.converter) return shape.converter.isJson === true;
  return /^\s*\[/.test(start);
}

/** Takes the text between placeholders, and in JSON follows its quotes. */
function passOver(text: string, expansion: Expansion): Reading {
  for (let at = 0; expansion.isInString !== undefined && at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '"') expansion.isInString = !expansion.isInString;
  }
  return { text };
}

/** Inside a secret, what looks like a name may be a piece of the secret. */
function shown(name: string | undefined, { written }: Expansion, isWhole: boolean): string {
  return name !== undefined && (isWhole || !holdsSecret(written)) ? name : HIDDEN_NAME;
}

function whereIs({ slot }: Expansion): Pick<Finding, 'key' | 'field' | 'origin'> {
  return { ...about(slot), origin: slot.origin };
}

function failure(expansion: Expansion, finding: Finding): Failure {
  return new Failure({ ...finding, ...whereIs(expansion) });
}

function isMinusOne({ shell, fallback }: Placeholder): boolean {
  return shell === true && fallback?.length === 1 && fallback[0] === '1';
}
