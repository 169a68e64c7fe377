const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { loadProps, Prop } = require('nestjs-props');
const { declare, fieldsOf, textOf } = require('./fields');
const median = require('./median');
const race = require('./race');

const classOf = (fields, options) => declare(fields, () => [Prop(options)]);
const flat = (count, otherKeys = 0) => {
  const fields = fieldsOf(count, 'app.field');
  return {
    text: textOf([...fields, ...fieldsOf(otherKeys, 'other.key')]),
    classes: () => [classOf(fields)],
  };
};

/** For a factor: a file's text, classes that are declared afresh, and how many problems they have. */
const SIZES = {
  'unread keys': (factor) => flat(50, 2000 * factor),
  fields: (factor) => flat(100 * factor),
  classes(factor) {
    const groups = Array.from({ length: 20 * factor }, (_, index) =>
      fieldsOf(5, `class${index}.field`),
    );
    return { text: textOf(groups.flat()), classes: () => groups.map((fields) => classOf(fields)) };
  },
  'items, each with an unread key'(factor) {
    const lines = Array.from(
      { length: 200 * factor },
      (_, n) => `list[${n}].FIELD_0=x\nlist[${n}].extra=y\n`,
    );
    const classes = () => [
      classOf([{ name: 'list', type: Array }], {
        type: [classOf(fieldsOf(2), { optional: true })],
      }),
    ];
    return { text: lines.join(''), classes };
  },
  'errors, beside as many unread keys'(factor) {
    const { classes } = flat(200 * factor);
    return { text: textOf(fieldsOf(200 * factor, 'app.other')), classes, problems: 200 * factor };
  },
};

function jobOf({ text, classes, problems = 0 }, file) {
  writeFileSync(file, text);
  const job = () => {
    try {
      return loadProps({ file, classes: classes(), env: false });
    } catch (error) {
      return error;
    }
  };
  const outcome = job();
  assert.equal(
    outcome instanceof Error ? outcome.problems.length : outcome.warnings.length,
    problems,
  );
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
