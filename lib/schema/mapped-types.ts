import type { Findings } from '../problems/finding';
import type { ConfigClass } from '../slots/model';
import { declarationOf, lineageOf } from './declarations';

// Nest's `OmitType`, `PickType`, `PartialType` and `IntersectionType` copy a class's initializers and
// validators, but not `@Prop`.

/** Their classes have no mark, and other names in each of Nest's packages. All make one call. */
export function isBuiltOnMappedType(type: ConfigClass): boolean {
  const [base = type] = lineageOf(type);
  return (
    !declarationOf(base) &&
    Function.prototype.toString.call(base).includes('inheritPropertyInitializers')
  );
}

/** It is a sure mistake where an initializer would pass for a loaded value. */
export function reportMappedType(
  type: ConfigClass,
  declared: ReadonlyMap<unknown, unknown>,
  findings: Findings,
): void {
  const [base = type] = lineageOf(type);
  const copied = Object.keys(new base()).filter((name) => !declared.has(name));
  findings[copied.length > 0 || declared.size === 0 ? 'error' : 'warn']({
    code: 'definition',
    field: type.name,
    message: 'is built on a mapped type, such as OmitType, which does not carry @Prop fields over',
    hints: [
      ...(copied.length > 0 ? [`these would never be read: ${copied.join(', ')}`] : []),
      'move the shared fields to a base class, and extend that',
    ],
  });
}
