const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { loadProps, Prop } = require('nestjs-props');
const { declare, fieldsOf, textOf } = require('./fields');
const median = require('./median');
const race = require('./race');

const SIZES = {
  keys: (factor) => ({ classes: 1, fields: 50, otherKeys: 2000 * factor }),
  fields: (factor) => ({ classes: 1, fields: 100 * factor, otherKeys: 0 }),
  classes: (factor) => ({ classes: 20 * factor, fields: 5, otherKeys: 0 }),
};

/** A job that declares the classes afresh and loads them. */
function jobOf({ classes, fields, otherKeys }, file) {
  const groups = Array.from({ length: classes }, (_, index) =>
    fieldsOf(fields, `class${index}.field`),
  );
  writeFileSync(file, textOf([...groups.flat(), ...fieldsOf(otherKeys, 'other.key')]));
  const job = () => {
    const types = groups.map((group) => declare(group, () => [Prop()]));
    return { types, props: loadProps({ file, classes: types, env: false }) };
  };

  const { types, props } = job();
  groups.forEach((group, index) => {
    for (const { name, value } of group) {
      // A data property, so reading it runs no getter.
      assert.equal(Object.getOwnPropertyDescriptor(props.get(types[index]), name).value, value);
    }
  });
  return job;
}

function heapKeptBy(job) {
  const samples = Array.from({ length: 5 }, () => {
    globalThis.gc();
    const before = process.memoryUsage().heapUsed;
    const kept = Array.from({ length: 10 }, job);
    globalThis.gc();
    return (process.memoryUsage().heapUsed - before) / kept.length;
  });
  return median(samples) / 2 ** 20;
}

module.exports = function growth(folder) {
  return Object.entries(SIZES).flatMap(([what, sizeOf]) => {
    const tenfold = jobOf(sizeOf(10), join(folder, 'large.properties'));
    const base = jobOf(sizeOf(1), join(folder, 'small.properties'));
    // Ten small loads against one large, so that both meet the same share of garbage collection.
    const times = race({ tenfold, base: () => Array.from({ length: 10 }, base) }, 41);
    return [
      {
        work: `Ten times the ${what}, ms`,
        target: 12,
        figures: { ...times, base: times.base / 10 },
      },
      {
        work: `Ten times the ${what}, MiB`,
        target: 12,
        figures: { tenfold: heapKeptBy(tenfold), base: heapKeptBy(base) },
      },
    ];
  });
};
