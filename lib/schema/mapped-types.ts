import type { Finding } from '../problems/finding';
import { lineageOf } from './declarations';
import type { ConfigClass } from './types';

/**
 * Nest's `OmitType`, `PickType`, `PartialType` and `IntersectionType` copy a class's initializers
 * and validators, but not `@Prop`. It is a sure mistake where an initializer would pass for a
 * loaded value.
 */
export function lostToMappedType(
  type: ConfigClass,
  declared: ReadonlyMap<unknown, unknown>,
): { finding: Finding; isSure: boolean } | undefined {
  const [base = type] = lineageOf(type);
  // Their classes have no mark, and other names in each of Nest's packages. All make this one call.
  if (!Function.prototype.toString.call(base).includes('inheritPropertyInitializers')) {
    return undefined;
  }
  const copied = Object.keys(new base()).filter((name) => !declared.has(name));
  const finding: Finding = {
    code: 'definition',
    field: type.name,
    message: 'is built on a mapped type, such as OmitType, which does not carry @Prop fields over',
    hints: [
      ...(copied.length > 0 ? [`these would never be read: ${copied.join(', ')}`] : []),
      'move the shared fields to a base class, and extend that',
    ],
  };
  return { finding, isSure: copied.length > 0 || declared.size === 0 };
}
