import type { Finding } from '../problems/finding';
import { joinKey, loosen } from '../sources/key';
import { asyncConstraintsOf } from './class-validator';
import type { Field } from './field';
import { type Schema, schemaOf } from './schema';
import { innermost } from './shape';
import type { ConfigClass } from './types';

/** Stands for the key of a class that is read at more than one. */
const MANY = Symbol('many');

/** The classes that some classes hold, and what is wrong with them all. */
interface Survey {
  readonly mistakes: readonly Finding[];
  readonly warnings: readonly Finding[];
  /** Classes that cannot be built at all. */
  readonly endless: ReadonlySet<ConfigClass>;
}

export function survey(roots: readonly ConfigClass[]): Survey {
  const places = placesOf(roots);
  const endless = new Set<ConfigClass>();
  const mistakes: Finding[] = [];
  const warnings: Finding[] = [];

  for (const type of new Set([...roots, ...places.keys()])) {
    const schema = schemaOf(type);
    mistakes.push(...schema.mistakes, ...asyncConstraintsOf(type));
    warnings.push(...schema.warnings);
    for (const field of schema.fields) {
      if (places.get(type) === MANY && field.variables.length > 0) {
        mistakes.push({
          code: 'definition',
          field: field.label,
          message: 'cannot have env: its class is nested twice or sits in a list or record',
          hints: ['use the envPrefix option, which gives each of them its own variable'],
        });
      }
      if (requires(field, type)) {
        endless.add(type);
        const message = `makes ${type.name} require itself: make the field optional, or a list`;
        mistakes.push({ code: 'definition', field: field.label, message });
      }
    }
  }
  return { mistakes, warnings, endless };
}

/** Whether a field of this class, or of one nested in it, names its own variable. */
export function namesVariables(type: ConfigClass, seen = new Set<ConfigClass>()): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  return schemaOf(type).fields.some(
    ({ variables, shape }) =>
      variables.length > 0 || (shape.kind === 'class' && namesVariables(shape.type, seen)),
  );
}

/** The key at which each nested class is read. */
function placesOf(roots: readonly ConfigClass[]): Map<ConfigClass, string | typeof MANY> {
  const places = new Map<ConfigClass, string | typeof MANY>();
  const visit = ({ fields }: Schema, prefix: string | typeof MANY): void => {
    for (const { shape, key } of fields) {
      const nested = innermost(shape);
      if (nested.kind !== 'class') continue;
      const here = prefix === MANY || nested !== shape ? MANY : loosen(joinKey(prefix, key));
      const known = places.get(nested.type);
      if (known === here || known === MANY) continue;
      const place = known === undefined ? here : MANY;
      places.set(nested.type, place);
      visit(schemaOf(nested.type), place);
    }
  };
  for (const schema of roots.map(schemaOf)) visit(schema, schema.prefix);
  return places;
}

function requires({ shape, optional }: Field, type: ConfigClass, seen?: Set<ConfigClass>): boolean {
  if (shape.kind !== 'class' || optional || seen?.has(shape.type)) return false;
  const passed = (seen ?? new Set()).add(shape.type);
  return (
    shape.type === type ||
    schemaOf(shape.type).fields.some((field) => requires(field, type, passed))
  );
}
