import { type Call, REGISTRATION, Registration } from '../nest/registration';
import { reasonOf } from '../problems/finding';
import { maskEmbedded } from '../problems/masking';
import { PropsError } from '../problems/props-error';
import { isObject } from '../schema/option-rules';
import { WrongCall } from './outcome';

/**
 * Follows `imports` as Nest would, and finds every use of `PropsModule`. Nothing is constructed.
 */
export async function findCalls(modules: readonly unknown[]): Promise<Call[]> {
  const calls = new Set<Call>();
  const seen = new Set<unknown>();

  async function visit(reference: unknown): Promise<void> {
    const module = await settle(reference);
    if (seen.has(module)) return;
    seen.add(module);
    if (typeof module === 'function') {
      for (const imported of listIn(Reflect.getMetadata('imports', module))) await visit(imported);
    } else if (isObject(module) && 'module' in module) {
      for (const provider of listIn(module.providers)) {
        if (isObject(provider) && provider.provide === REGISTRATION) {
          calls.add(callIn(provider.registration));
        }
      }
      for (const imported of [module.module, ...listIn(module.imports)]) await visit(imported);
    }
  }

  for (const module of modules) await visit(module);
  return [...calls];
}

async function settle(reference: unknown): Promise<unknown> {
  try {
    const module: unknown = await reference;
    return isObject(module) && typeof module.forwardRef === 'function'
      ? await (module.forwardRef as () => unknown)()
      : module;
  } catch (error) {
    if (error instanceof PropsError) throw error;
    throw new WrongCall(`one of the module's imports failed: ${maskEmbedded(reasonOf(error))}`);
  }
}

function callIn(registration: unknown): Call {
  if (registration instanceof Registration) return registration.call;
  throw new WrongCall(
    'the module uses another copy of nestjs-props\nPass a build that is not bundled, and run the command that is installed beside it.',
  );
}

function listIn(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}
