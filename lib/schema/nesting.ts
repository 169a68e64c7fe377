import type { Finding } from '../problems/finding';
import { joinKey, loosen } from '../sources/key';
import { asyncConstraintsOf } from './class-validator';
import type { Field } from './field';
import { type Schema, schemaOf, schemasOf } from './schema';
import { innermost, type Shape } from './shape';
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

  for (const schema of new Set([...roots.map(schemaOf), ...places.keys()])) {
    const { type } = schema;
    mistakes.push(...schema.mistakes, ...asyncConstraintsOf(type));
    warnings.push(...schema.warnings);
    for (const field of places.get(schema) === MANY ? schema.fields : schema.nesting) {
      if (places.get(schema) === MANY && field.variables.length > 0) {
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

/** Whether a field of a nested class, or of one nested in it, names its own variable. */
export function namesVariables(shape: Shape, seen = new Set<Schema>()): boolean {
  return schemasOf(shape).some(
    (schema) =>
      !seen.has(schema) &&
      schema.fields.some(
        (field) => field.variables.length > 0 || namesVariables(field.shape, seen.add(schema)),
      ),
  );
}

/** The key at which each nested class is read. */
function placesOf(roots: readonly ConfigClass[]): Map<Schema, string | typeof MANY> {
  const places = new Map<Schema, string | typeof MANY>();
  const visit = ({ nesting }: Schema, prefix: string | typeof MANY): void => {
    for (const { shape, key } of nesting) {
      const nested = innermost(shape);
      const here = prefix === MANY || nested !== shape ? MANY : loosen(joinKey(prefix, key));
      for (const schema of schemasOf(nested)) {
        const known = places.get(schema);
        if (known === here || known === MANY) continue;
        const place = known === undefined ? here : MANY;
        places.set(schema, place);
        visit(schema, place);
      }
    }
  };
  for (const schema of roots.map(schemaOf)) visit(schema, schema.prefix);
  return places;
}

function requires({ shape, optional }: Field, type: ConfigClass, seen?: Set<ConfigClass>): boolean {
  const [schema] = optional ? [] : schemasOf(shape);
  if (!schema || schema.tag !== undefined || seen?.has(schema.type)) return false;
  const passed = (seen ?? new Set()).add(schema.type);
  return schema.type === type || schema.nesting.some((field) => requires(field, type, passed));
}
