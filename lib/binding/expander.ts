import type { Finding, Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { holdsSecret, namesSecret } from '../problems/masking';
import {
  fixedNameOf,
  hasPlaceholder,
  parseTemplate,
  type Placeholder,
  placeholdersIn,
  solePlaceholder,
  type Template,
} from '../sources/placeholders';
import type { SourceEntry } from '../sources/source';
import type { Site } from './site';
import { combine, literal, named, type Text } from './text';

/** A name that stands for nothing. */
export const NOTHING = Symbol('nothing');

/** Here and below, `undefined` means that an error has been reported. */
export type Found = Text | typeof NOTHING | undefined;

/**
 * @param standsIn The placeholder is the whole value and has a fallback, so it acts as the field's
 * `env`.
 */
type LookUp = (name: string, site: Site, standsIn: boolean) => Found;

type Failure = Pick<Finding, 'code' | 'message' | 'hints' | 'restsOn'>;

const HIDDEN_NAME = '...';
const TOO_DEEP: Failure = {
  code: 'limit',
  message: `its placeholders go more than ${LIMITS.depth} deep`,
};
const TOO_LARGE: Failure = { code: 'limit', message: 'its placeholders expand to more than 1 MiB' };

/** Replaces the placeholders in a text, within the limits. */
export class Expander {
  /** The sites being expanded, the outermost first. */
  private readonly trail: Site[] = [];
  private readonly failed = new Set<SourceEntry>();
  private depth = 0;

  constructor(
    private readonly lookUp: LookUp,
    private readonly findings: Findings,
  ) {}

  expand(site: Site): Text | undefined {
    if (!site.expands || !hasPlaceholder(site.text)) return literal(site.text);
    if (site.entry && this.failed.has(site.entry)) return undefined;
    const start = this.trail.findIndex(
      ({ entry, slot }) => (entry ?? slot) === (site.entry ?? site.slot),
    );
    if (start !== -1) return this.fail(site, cycle([...this.trail.slice(start), site]));

    const template = parseTemplate(site.text);
    if (!template) return this.fail(site, TOO_DEEP);
    if (template.every((part) => typeof part === 'string')) return literal(template.join(''));
    const ambiguous = [...placeholdersIn(template)].find(isMinusOne);
    if (ambiguous) {
      const name = fixedNameOf(ambiguous) ?? HIDDEN_NAME;
      return this.fail(
        site,
        minusOne(shownName(name, site, ambiguous === solePlaceholder(template))),
      );
    }

    this.trail.push(site);
    const text = this.fill(template, site, true);
    this.trail.pop();
    if (!text && site.entry) this.failed.add(site.entry);
    const isTooLarge = text && Buffer.byteLength(text.text) > LIMITS.expandedBytes;
    return isTooLarge ? this.fail(site, TOO_LARGE) : text;
  }

  /** @param isWhole The template stands for all of the site's text. */
  private fill(template: Template, site: Site, isWhole: boolean): Text | undefined {
    const isSole = isWhole && solePlaceholder(template) !== undefined;
    const parts: Text[] = [];
    let length = 0;
    for (const part of template) {
      const text = typeof part === 'string' ? literal(part) : this.descend(part, site, isSole);
      if (text) parts.push(text);
      length += text?.text.length ?? 0;
      if (length > LIMITS.expandedBytes) return this.fail(site, TOO_LARGE);
    }
    if (parts.length < template.length) return undefined;
    return combine(parts.map(({ text }) => text).join(''), parts);
  }

  private descend(placeholder: Placeholder, site: Site, isSole: boolean): Text | undefined {
    if (this.depth >= LIMITS.depth) return this.fail(site, TOO_DEEP);
    this.depth++;
    const text = this.substitute(placeholder, site, isSole);
    this.depth--;
    // What was expanded earlier, and remembered, may be too deep from here.
    if (text && this.depth + text.depth >= LIMITS.depth) return this.fail(site, TOO_DEEP);
    return text && { ...text, depth: text.depth + 1 };
  }

  private substitute(placeholder: Placeholder, site: Site, isSole: boolean): Text | undefined {
    const { fallback, shell } = placeholder;
    const nameText = this.fill(placeholder.name, site, false);
    if (!nameText) return undefined;
    const name = nameText.text.trim();
    const found = this.lookUp(name, site, isSole && fallback !== undefined);
    if (!found) return undefined;
    const isSet = found !== NOTHING && !(shell && found.text === '');
    if (isSet) return combine(found.text, [found, nameText]);
    if (fallback) {
      // What stands in for a secret, as in `${DB_PASSWORD:local}`, is one too.
      const text = this.fill(fallback, site, isSole);
      return text && named(text, name, text.text !== '' && namesSecret(name));
    }
    return this.fail(site, {
      ...unresolved(nameText.masked ? HIDDEN_NAME : shownName(name, site, isSole)),
      restsOn: name,
    });
  }

  private fail({ key, origin, slot, entry }: Site, failure: Failure): undefined {
    if (entry) this.failed.add(entry);
    this.findings.error({
      ...failure,
      key,
      origin,
      ...(slot && { field: slot.place.field.label }),
    });
    return undefined;
  }
}

/** Inside a secret, what looks like a name may be a piece of the secret. */
function shownName(name: string, { text, isMasked }: Site, isSole: boolean): string {
  return isSole || !holdsSecret({ text, masked: isMasked() }) ? name : HIDDEN_NAME;
}

/** An error even where it is not needed today, as it would be on the day that it is. */
function isMinusOne({ shell, fallback }: Placeholder): boolean {
  return shell === true && fallback?.length === 1 && fallback[0] === '1';
}

function cycle(sites: readonly Site[]): Failure {
  const keys = sites.map(({ key }) => key).join(' -> ');
  return { code: 'placeholder', message: `its placeholders form a cycle: ${keys}` };
}

function minusOne(name: string): Failure {
  return {
    code: 'placeholder',
    message: `\${${name}:-1} is 1 in a shell, but minus 1 in Spring`,
    hints: [`write \${${name}:1} for 1, or \${${name}: -1} for minus 1`],
  };
}

function unresolved(name: string): Failure {
  return {
    code: 'placeholder',
    message: `\${${name}} is not set as a variable or a key`,
    hints: [`set it, or add a fallback as in \${${name}:text}; $\${ is a literal \${`],
  };
}
