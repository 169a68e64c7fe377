import { type Converter, Refusal, UnusableType } from './converter';
import { custom } from './custom';

interface Outcome {
  readonly value?: unknown;
  readonly issues?: readonly { readonly message: string }[] | undefined;
}

/**
 * The part of the Standard Schema interface that is used here. Zod, Valibot and ArkType have it.
 */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Outcome | Promise<Outcome>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export function isStandardSchema(type: unknown): type is StandardSchema {
  return (
    typeof (type as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate ===
    'function'
  );
}

export function standardSchema(schema: StandardSchema): Converter {
  const validator = custom<unknown>('value', (text) => schema['~standard'].validate(text));
  return {
    ...validator,
    name: 'schema',
    parse(text) {
      const outcome = validator.parse(text);
      if (discardPromise(outcome)) {
        throw new UnusableType(
          'its schema is asynchronous, but configuration is loaded synchronously',
        );
      }
      const { value, issues } = outcome as Outcome;
      if (!issues) return value;
      throw new Refusal(
        'does not fit its schema',
        Array.from(issues, ({ message }) => message).join('; '),
      );
    },
  };
}

/** Whether `result` is a promise. If so, its rejection will not bring the process down. */
export function discardPromise(result: unknown): boolean {
  if (typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then !== 'function') {
    return false;
  }
  (result as PromiseLike<unknown>).then(undefined, () => undefined);
  return true;
}
