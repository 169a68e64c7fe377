import { discardPromise } from '../converters/standard-schema';
import { hasPlaceholder } from '../formats/entry';
import { Failure } from '../problems/finding';
import { DEFAULT_ORIGIN } from '../problems/problem';
import { PropsError } from '../problems/props-error';
import { asDefault } from '../slots/defaults';
import { type Binding, type Default, type Slot, Stage } from '../slots/model';
import { holdsSecret } from '../slots/secrecy';
import { aboutSlot, allSlots, textOf } from '../slots/slot';
import { aboutValue, asyncRuleFinding, missingFinding, throwFinding } from './wording';

/** A call of `defaultFrom` or `requiredIf`. */
interface RuleCall {
  readonly rule: 'defaultFrom' | 'requiredIf';
  readonly slot: Slot;
  /** The fields that the function has read. */
  readonly read: Slot[];
  /**
   * Why one of those fields had no value. This counts even if the function has caught the failure.
   */
  failure?: Failure;
}

/** Runs a class's own rules: `defaultFrom`, `requiredIf` and `check`. */
export class Rules {
  private readonly calls: RuleCall[] = [];
  private readonly opened = new Set<Slot>();

  constructor(private readonly binding: Binding) {}

  /** Whether a slot's `defaultFrom` is running. */
  isDeriving(slot: Slot): boolean {
    return this.calls.some((call) => call.slot === slot && call.rule === 'defaultFrom');
  }

  /** What `defaultFrom` gives, with the texts that it has read. */
  derive(slot: Slot): Default | undefined {
    const { result, read } = this.run('defaultFrom', slot);
    if (Number.isNaN(result)) {
      const message = 'its defaultFrom gave NaN, perhaps from a field that is unset';
      throw new Failure({ code: 'invalid', message, ...aboutSlot(slot, DEFAULT_ORIGIN) });
    }
    const byDefault = asDefault(result);
    const slots = allSlots(read);
    // The function may have cut a password from its URL, where it no longer looks like a password.
    const madeOf = slots
      .map(textOf)
      .map((text) => (holdsSecret(text, this.binding.load) ? { text: '', isSecret: true } : text));
    const isLiteral = slots.some(({ selection: { reading }, built: { value } }) =>
      hasPlaceholder(reading?.text ?? (typeof value === 'string' ? value : '')),
    );
    return byDefault && { ...byDefault, madeOf, isLiteral };
  }

  /** Reports the blank fields of a class that their `requiredIf` asks for, and returns them. */
  checkRequiredIf({ layout }: Slot): Slot[] {
    const { findings, load } = this.binding;
    const blank = layout.children.filter((slot) => slot.field.requiredIf && hasNoValue(slot));
    const mayStayBlank = (slot: Slot): boolean => {
      if (this.run('requiredIf', slot).result) throw new Failure(missingFinding(slot, load));
      return true;
    };
    return blank.filter((slot) => !findings.attempt(() => mayStayBlank(slot)));
  }

  /** Runs the `check` of a class whose fields all have their values. */
  check(owner: Slot): void {
    const { instance, schema, children } = owner.layout;
    if (!instance || !schema) return;
    const { findings } = this.binding;
    const field = schema.type.name;
    const fail = (name: string, words: unknown): void => {
      const slot = children.find((child) => child.name === name);
      findings.error(
        slot
          ? { code: 'invalid', ...aboutValue(slot), message: '', reason: String(words) }
          : {
              code: 'definition',
              field,
              message: 'its check calls fail with a name that is not a @Prop field',
            },
      );
    };
    for (const check of schema.checks) {
      try {
        if (discardPromise(check(instance, fail))) findings.error(asyncRuleFinding('check', field));
      } catch (thrown) {
        findings.error({ ...throwFinding('its check', thrown, owner, [owner]), origin: undefined });
      }
    }
  }

  private run(rule: RuleCall['rule'], slot: Slot): { result: unknown; read: Slot[] } {
    const { parent = slot, field } = slot;
    const call: RuleCall = { rule, slot, read: [] };
    const { read } = call;
    let result: unknown;
    this.calls.push(call);
    try {
      result = field[rule]?.(this.open(parent) as never);
    } catch (thrown) {
      if (thrown instanceof PropsError) throw thrown;
      const restsOn = read.find((each) => each.field.requiredIf && hasNoValue(each))?.key.text;
      call.failure ??= new Failure({ ...throwFinding(`its ${rule}`, thrown, slot, read), restsOn });
    } finally {
      this.calls.pop();
    }
    if (discardPromise(result)) call.failure ??= new Failure(asyncRuleFinding(rule, field.label));
    if (call.failure) throw call.failure;
    return { result, read };
  }

  /**
   * The instance that a rule sees. Until the instance is finished, reading a field builds that
   * field.
   */
  private open(owner: Slot): object {
    const { instance = {}, children } = owner.layout;
    for (const slot of this.opened.has(owner) ? [] : children) {
      const get = (): unknown => this.read(slot);
      Object.defineProperty(instance, slot.name, { get, enumerable: true, configurable: true });
    }
    this.opened.add(owner);
    return instance;
  }

  private read(slot: Slot): unknown {
    const call = this.calls.at(-1);
    call?.read.push(slot);
    try {
      if (call?.rule === 'defaultFrom' && isDerivedLater(slot, call.slot)) {
        throw readsTooEarly(call.slot, slot);
      }
      return this.binding.resolve(slot, Stage.Built).built.value;
    } catch (error) {
      if (call && error instanceof Failure) call.failure ??= error;
      throw error;
    }
  }
}

export function readsTooEarly({ key, field }: Slot, other: Slot): Failure {
  const message = `its defaultFrom reads ${other.name}, which has no value yet`;
  const hints = ['derived fields are made in their order: declare the field that is read first'];
  return new Failure({ code: 'definition', key: key.text, field: field.label, message, hints });
}

/** Whether a field's `defaultFrom` runs after the `defaultFrom` of `reader`. */
function isDerivedLater(slot: Slot, reader: Slot): boolean {
  if (!slot.field.defaultFrom) return false;
  const fields = reader.parent?.layout.children ?? [];
  const isUnset = slot.layout.form !== 'text' || slot.layout.matches.length === 0;
  return slot === reader || (isUnset && fields.indexOf(slot) > fields.indexOf(reader));
}

/** Whether a slot was built, and is unset, `null` or blank. */
function hasNoValue({ built: { value }, selection: { reading }, failure }: Slot): boolean {
  return !failure && (value === undefined || value === null || reading?.text.trim() === '');
}
