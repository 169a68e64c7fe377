import { valuesThatNestMisses } from '../advice/class-twice';
import { bindApart } from '../binding/bind';
import { type Finding, orUndefined, type Warning } from '../problems/finding';
import { declarationOf } from '../schema/declarations';
import { hasOwnInjections } from '../schema/nest-hook';
import { schemaOf } from '../schema/schema';
import { ownValue } from '../slots/defaults';
import type { ConfigClass, Load } from '../slots/model';
import { findModuleThatMakes, type ModuleRef } from './module-ref';

/** A config class that Nest makes with `new`, so that its instance reads nothing. */
export interface MadeByNest {
  /** An instance like Nest's. Nest's own may not be constructed yet, as for a request-scoped class. */
  readonly instance: object;
  /** The module that has the class under `providers`, if that is known. */
  readonly moduleName: string | undefined;
}

const INIT_HOOKS = ['onModuleInit', 'onApplicationBootstrap'];

/** Describes a class that Nest makes. Gives `undefined` for a class that may get its values by itself. */
export function describeMadeByNest(
  type: ConfigClass,
  moduleRef: ModuleRef | undefined,
): MadeByNest | undefined {
  const isTestDouble = !declarationOf(type);
  const isService =
    type.length > 0 || hasOwnInjections(type) || INIT_HOOKS.some((hook) => hook in type.prototype);
  const instance = isTestDouble || isService ? undefined : orUndefined(() => new type());
  return instance && { instance, moduleName: findModuleThatMakes(type, moduleRef) };
}

/** The error for an instance that Nest has made, if a required field is `undefined`. */
export function emptyInstanceError(made: MadeByNest): Finding | undefined {
  const { instance } = made;
  const type = instance.constructor as ConfigClass;
  const unset = schemaOf(type).fields.filter(
    ({ name, optional }) =>
      !optional && !(name in type.prototype) && ownValue(instance, name) === undefined,
  );
  if (unset.length === 0) return undefined;
  const { message, hints } = causeAndFix(made);
  const names = unset.map(({ name }) => name).join(', ');
  return {
    code: 'definition',
    field: type.name,
    message: `${message}, and leaves ${names} undefined`,
    hints,
  };
}

/** Whether a load's sources set any field of the class. */
export function hasValuesFor({ instance }: MadeByNest, load: Load): boolean {
  return bindApart(instance.constructor as ConfigClass, load).claimed.size > 0;
}

/**
 * The warning for an instance that Nest has made, if a source sets a value that the instance lacks.
 */
export function missedValueWarnings(made: MadeByNest, load: Load): Warning[] {
  return valuesThatNestMisses(made.instance, causeAndFix(made), load);
}

function causeAndFix({ instance, moduleName }: MadeByNest): { message: string; hints: string[] } {
  const { name } = instance.constructor;
  // Nest takes any class under `imports` for a module, and makes it as that module's provider.
  const list = moduleName === name ? 'imports' : 'providers';
  const owner = moduleName === name ? undefined : moduleName;
  return {
    message: `${owner ?? 'a module'} has ${name} under ${list}, so Nest makes an instance that reads nothing`,
    hints: [
      `remove it from ${list}, and list it in PropsModule.forRoot({ classes: [${name}] }), or import PropsModule.forFeature([${name}])`,
      ...(list === 'providers'
        ? [`if you pass it to that module as useClass, write useExisting: ${name}`]
        : []),
    ],
  };
}
