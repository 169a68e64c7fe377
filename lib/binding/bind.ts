import type { PlaceholderUse } from '../placeholders/look-up';
import { Findings } from '../problems/finding';
import { rootSlot } from '../schema/schema';
import { type ConfigClass, type Load, newLoad, type Slot, Stage } from '../slots/model';
import { ConstraintCheck } from '../validation/class-validator';
import { validatorStore } from '../validation/constraints';
import { checkDeclarations } from '../validation/declarations';
import { Resolver } from './resolver';

/** Some classes, once they have their values or their failures. */
export interface Bound {
  readonly roots: readonly Slot[];
  /** Every placeholder that was looked up on the way. */
  readonly placeholders: readonly PlaceholderUse[];
}

/** Decides the value of every field of some classes, and checks the values. */
export function bindClasses(load: Load, types: readonly ConfigClass[], findings: Findings): Bound {
  checkDeclarations(types, findings);
  const roots = types.map((type) => rootSlot(type, load.sources));
  const resolver = new Resolver(load, findings);
  resolver.layOutAll(roots);

  const constraints = validatorStore() && new ConstraintCheck(load, findings);
  for (const root of roots) {
    resolver.attempt(root, Stage.Built);
    constraints?.check(root);
  }
  return { roots, placeholders: resolver.lookUp.uses };
}

/** Tries what a class would get from a load's sources. The load itself stays as it is. */
export function bindApart(type: ConfigClass, load: Load): Load {
  const apart = newLoad(load, [...load.listed]);
  bindClasses(apart, [type], new Findings());
  return apart;
}
