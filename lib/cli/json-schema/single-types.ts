import type { JsonSchema } from './values';

/** The keywords that apply to only one type of value. */
const KEYWORDS_OF: Readonly<Record<string, readonly string[]>> = {
  string: ['pattern'],
  number: ['minimum', 'maximum'],
  integer: ['minimum', 'maximum'],
  array: ['items'],
  object: ['properties', 'patternProperties', 'additionalProperties'],
};

/**
 * Rewrites each `type: ['integer', 'string']` as an `anyOf` with one type in each branch. Ajv complains
 * of a list of types, unless the second type is `null`.
 */
export function withSingleTypes(given: JsonSchema): JsonSchema {
  const schema = mapSubschemas(given, withSingleTypes);
  const types = [schema.type ?? []].flat().filter((type) => type !== 'null') as string[];
  if (types.length < 2) return schema;

  const only = (isKept: (keyword: string) => boolean): JsonSchema =>
    Object.fromEntries(Object.entries(schema).filter(([keyword]) => isKept(keyword)));
  const moved = ['type', ...Object.values(KEYWORDS_OF).flat()];
  const anyOf = (schema.type as string[]).map((type) => ({
    type,
    ...only((keyword) => KEYWORDS_OF[type]?.includes(keyword) === true),
  }));
  return { ...only((keyword) => !moved.includes(keyword)), anyOf };
}

function mapSubschemas(schema: JsonSchema, change: (inner: JsonSchema) => JsonSchema): JsonSchema {
  const changed = Object.entries(schema).map(([keyword, value]): [string, unknown] => {
    if (keyword === 'items' || keyword === 'additionalProperties') {
      return [keyword, change(value as JsonSchema)];
    }
    if (keyword === 'anyOf' || keyword === 'allOf') {
      return [keyword, (value as JsonSchema[]).map(change)];
    }
    if (keyword !== 'properties' && keyword !== 'patternProperties') return [keyword, value];
    const members = Object.entries(value as Record<string, JsonSchema>);
    return [keyword, Object.fromEntries(members.map(([name, inner]) => [name, change(inner)]))];
  });
  return Object.fromEntries(changed);
}
