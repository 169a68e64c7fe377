const KINDS = [
  { type: String, valueOf: (index) => `value-${index}` },
  { type: Number, valueOf: (index) => 1000 + index },
  { type: Boolean, valueOf: (index) => index % 2 === 0 },
];

/** Fields of three types. Their names suit a `.properties` file and a `.env` file alike. */
function fieldsOf(count, stem = 'FIELD') {
  return Array.from({ length: count }, (_, index) => {
    const { type, valueOf } = KINDS[index % KINDS.length];
    return { name: `${stem}_${index}`, type, value: valueOf(index) };
  });
}

function textOf(fields) {
  return fields.map(({ name, value }) => `${name}=${value}\n`).join('');
}

/** A class decorated as `tsc` would emit it. */
function declare(fields, decoratorsOf) {
  class Config {}
  for (const field of fields) {
    const decorators = [
      ...decoratorsOf(field),
      Reflect.metadata('design:type', field.type ?? Object),
    ];
    Reflect.decorate(decorators, Config.prototype, field.name, undefined);
  }
  return Config;
}

module.exports = { declare, fieldsOf, textOf };
