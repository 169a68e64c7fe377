import { valuesThatNestMisses } from '../advice/class-twice';
import type { Finding, Warning } from '../problems/finding';
import { schemaOf } from '../schema/schema';
import type { ConfigClass, Load } from '../slots/model';

/** An instance of a config class that Nest has made with `new`, and that so has read nothing. */
export interface MadeByNest {
  readonly instance: object;
  /** The module that has the class under `providers`, if that is known. */
  readonly moduleName: string | undefined;
}

/** The error for an instance that Nest has made, if a required field is `undefined`. */
export function emptyInstanceError(made: MadeByNest): Finding | undefined {
  const { instance } = made;
  const type = instance.constructor as ConfigClass;
  const unset = schemaOf(type).fields.filter(
    ({ name, optional }) => !optional && Reflect.get(instance, name) === undefined,
  );
  if (unset.length === 0) return undefined;
  const { message, hints } = causeAndCure(made);
  const names = unset.map(({ name }) => name).join(', ');
  return {
    code: 'definition',
    field: type.name,
    message: `${message}, and leaves ${names} undefined`,
    hints,
  };
}

/**
 * The warning for an instance that Nest has made, if a source sets a value that the instance lacks.
 */
export function missedValueWarnings(made: MadeByNest, load: Load): Warning[] {
  return valuesThatNestMisses(made.instance, causeAndCure(made), load);
}

function causeAndCure({ instance, moduleName }: MadeByNest): { message: string; hints: string[] } {
  const { name } = instance.constructor;
  // Nest takes any class under `imports` for a module, and makes it as that module's provider.
  const list = moduleName === name ? 'imports' : 'providers';
  const owner = moduleName === name ? undefined : moduleName;
  return {
    message: `${owner ?? 'a module'} has ${name} under ${list}, so Nest makes an instance that reads nothing`,
    hints: [
      `remove it from ${list}, and list it in PropsModule.forRoot({ classes: [${name}] }), or import PropsModule.forFeature([${name}])`,
    ],
  };
}
