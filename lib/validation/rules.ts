import { discardPromise } from '../converters/standard-schema';
import { hasPlaceholder } from '../formats/entry';
import type { Finding, Findings } from '../problems/finding';
import { PropsError } from '../problems/props-error';
import { asDefault } from '../slots/defaults';
import type { Load } from '../slots/load';
import { missing } from '../slots/missing';
import {
  about,
  BUILDING,
  DEFAULT_ORIGIN,
  FAILED,
  type Reading,
  type Slot,
  UNBUILT,
} from '../slots/slot';
import { threw, Unavailable } from './unavailable';
import { aboutValue } from './wording';

/** Thrown at `defaultFrom` when it reads a field that has no value yet. */
class NotYet extends Error {}

/** Runs a class's own rules: `defaultFrom`, `requiredIf` and `check`. */
export class Rules {
  /** The field whose function is running, and the fields that it has read. */
  private running: { asker: Slot; read: Slot[]; stoppedBy?: Error } | undefined;
  private readonly opened = new Set<Slot>();

  /** @param valueOf Builds a field on demand, so that a function may read any other. */
  constructor(
    private readonly load: Load,
    private readonly findings: Findings,
    private readonly valueOf: (slot: Slot) => unknown,
  ) {}

  /** What `defaultFrom` gives. `undefined` once an error has said why it gives nothing. */
  derive(slot: Slot): Reading | undefined {
    const [result, read] = this.run('defaultFrom', slot);
    if (result === FAILED) return undefined;
    if (Number.isNaN(result)) {
      const message = 'its defaultFrom gave NaN, perhaps from a field that is unset';
      this.findings.error({ code: 'invalid', message, ...about(slot), origin: DEFAULT_ORIGIN });
      return undefined;
    }
    const byDefault = asDefault(result);
    if (!byDefault) return {};
    const isFromSecret = read.some((each) => this.load.secrets.hides(each));
    return {
      ...byDefault,
      isFromSecret,
      isFromData: read.some(({ reading }) => hasPlaceholder(reading?.text ?? '')),
    };
  }

  /**
   * Fails the fields that `requiredIf` asks for and that are unset or blank. All see the same
   * values.
   */
  require({ children }: Slot): void {
    const answers = children
      .filter((slot) => slot.field.requiredIf && isBlank(slot))
      .map((slot) => [slot, this.run('requiredIf', slot)[0]] as const);
    for (const [slot, answer] of answers) {
      if (answer && answer !== FAILED) this.findings.error(missing(slot, this.load.layers));
      if (answer) slot.value = FAILED;
    }
  }

  /** For an instance whose fields all have their values. */
  check(owner: Slot): void {
    const { instance = {}, schema, children } = owner;
    const { secrets } = this.load;
    const fail = (name: string, words: unknown): void => {
      const slot = children.find((child) => child.name === name);
      if (slot) {
        this.findings.error({
          code: 'invalid',
          ...aboutValue(slot, secrets),
          message: '',
          reason: String(words),
        });
      } else {
        this.findings.error({
          code: 'definition',
          field: schema?.type.name,
          message: 'its check fails a name that is no @Prop field',
        });
      }
    };
    for (const check of schema?.checks ?? []) {
      try {
        if (discardPromise(check(instance, fail))) {
          this.findings.error(isAsynchronous('check', schema?.type.name));
        }
      } catch (thrown) {
        this.findings.error(threw('its check', thrown, owner, owner, secrets));
      }
    }
  }

  private run(rule: 'defaultFrom' | 'requiredIf', asker: Slot): [result: unknown, read: Slot[]] {
    const { parent: owner = asker, field } = asker;
    const outer = this.running;
    const running: NonNullable<typeof outer> = (this.running = { asker, read: [] });
    let result: unknown = FAILED;
    let thrown: unknown;
    try {
      result = field[rule]?.(this.open(owner) as never);
    } catch (error) {
      if (error instanceof PropsError) throw error;
      thrown = error;
    } finally {
      this.running = outer;
    }

    // `stoppedBy` counts also where the function has caught it.
    const { read, stoppedBy } = running;
    const isPromise = discardPromise(result);
    if (stoppedBy instanceof NotYet) {
      const hints = ['derived fields are made in their order: declare that one first'];
      this.findings.error({
        code: 'definition',
        ...about(asker),
        message: `its ${rule} reads ${stoppedBy.message}, which has no value yet`,
        hints,
      });
    } else if (!stoppedBy && isPromise) this.findings.error(isAsynchronous(rule, field.label));
    else if (!stoppedBy && result === FAILED) {
      const finding = threw(
        `its ${rule}`,
        thrown,
        asker,
        { ...owner, secret: false, children: read },
        this.load.secrets,
      );
      this.findings.error({
        ...finding,
        restsOn: read.find((slot) => slot.field.requiredIf && isBlank(slot))?.key.text,
      });
    }
    return [stoppedBy || isPromise ? FAILED : result, read];
  }

  /** Until the instance is finished, reading one of its fields builds that field. */
  private open(owner: Slot): object {
    const { instance = {}, children } = owner;
    if (this.opened.has(owner)) return instance;
    this.opened.add(owner);
    for (const slot of children) {
      Object.defineProperty(instance, slot.name, {
        get: () => this.read(slot),
        enumerable: true,
        configurable: true,
      });
    }
    return instance;
  }

  private read(slot: Slot): unknown {
    const { running } = this;
    const value = running && comesLater(slot, running.asker) ? BUILDING : this.valueOf(slot);
    running?.read.push(slot);
    if (value !== BUILDING && value !== FAILED) return value;
    const error = value === FAILED ? new Unavailable(slot) : new NotYet(slot.name);
    if (running) running.stoppedBy ??= error;
    throw error;
  }
}

/** Whether a field waits for a derived default that comes after the asker's own, or is that one. */
function comesLater(slot: Slot, asker: Slot): boolean {
  const fields = asker.parent?.children ?? [];
  if (asker.value !== UNBUILT && asker.value !== BUILDING) return false;
  const isDerived = slot.field.defaultFrom && (slot.state !== 'text' || slot.matches.length === 0);
  return slot === asker || (!!isDerived && fields.indexOf(slot) > fields.indexOf(asker));
}

function isBlank({ value, reading }: Slot): boolean {
  return (
    value === undefined || value === null || (value !== FAILED && reading?.text?.trim() === '')
  );
}

function isAsynchronous(rule: string, field: string | undefined): Finding {
  return {
    code: 'definition',
    field,
    message: `its ${rule} is asynchronous, but configuration is loaded synchronously`,
  };
}
