import { Findings } from '../problems/finding';
import { errorOf } from '../problems/props-error';
import { schemaOf } from '../schema/schema';
import { requiresClass } from '../shapes/class';
import type { ConfigClass, Schema } from '../slots/model';
import { joinKey, normalizeKey } from '../sources/key';
import { asyncConstraint } from './class-validator';
import { constraintsOf, validatorsOf } from './constraints';

/** Stands for the key of a class that is read at more than one key. */
const MANY = Symbol('many');

/** Reports what is wrong with the declarations of some classes, and of all that they hold. */
export function checkDeclarations(types: readonly ConfigClass[], findings: Findings): void {
  const roots = types.map(schemaOf);
  const places = placesOf(roots);
  for (const schema of new Set([...roots, ...places.keys()])) {
    const { type, fields, mistakes, warnings } = schema;
    for (const finding of mistakes) findings.error(finding);
    for (const constraint of constraintsOf(type)) {
      const field = `${type.name}.${constraint.propertyName}`;
      for (const { async, name } of validatorsOf(constraint)) {
        if (async) findings.error(asyncConstraint(name, field));
      }
    }
    for (const finding of warnings) findings.warn(finding);
    for (const each of fields) {
      const wrong = (message: string, ...hints: string[]): void =>
        findings.error({ code: 'definition', field: each.label, message, hints });
      if (each.variables.length > 0 && places.get(schema) === MANY) {
        const hint = 'use the envPrefix option, which gives each of them its own variable';
        wrong('cannot have env: its class is nested twice or sits in a list or record', hint);
      }
      if (requiresClass(each, type)) {
        wrong(`makes ${type.name} require itself: make the field optional, or a list`);
      }
    }
  }
}

/** Throws the report for classes that are declared wrongly, each taken by itself. */
export function requireSoundDeclarations(types: readonly ConfigClass[]): void {
  const findings = new Findings();
  for (const type of types) checkDeclarations([type], findings);
  if (findings.errors.length > 0) throw errorOf(findings.errors);
}

/** The key at which each nested class is read. */
function placesOf(roots: readonly Schema[]): Map<Schema, string | typeof MANY> {
  const places = new Map<Schema, string | typeof MANY>();
  const visit = ({ fields }: Schema, prefix: string | typeof MANY): void => {
    for (const { shape, key } of fields) {
      for (const schema of shape.innermost.schemas) {
        const here = prefix === MANY || shape.part ? MANY : normalizeKey(joinKey(prefix, key));
        const known = places.get(schema);
        if (known === here || known === MANY) continue;
        const place = known === undefined ? here : MANY;
        places.set(schema, place);
        visit(schema, place);
      }
    }
  };
  for (const schema of roots) visit(schema, schema.prefix);
  return places;
}
