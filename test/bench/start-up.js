const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const contenders = require('./contenders');
const { files } = require('./everyday');
const median = require('./median');

const ROUNDS = Number(process.env.ROUNDS ?? 15);
const [OURS, ...PEERS] = Object.keys(contenders);

module.exports = function startUp(folder) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

  const cases = [
    ['bare', 'app.env'],
    [OURS, 'app.properties'],
    ...[OURS, ...PEERS].flatMap((name) => [
      [name, 'app.env'],
      [name, 'app.yaml'],
    ]),
  ];
  const runs = new Map(cases.map((each) => [each.join(), []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, file] of cases) {
      const args = ['--expose-gc', join(__dirname, 'boot.js'), name, join(folder, file)];
      const output = execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
      runs.get(`${name},${file}`).push(JSON.parse(output.trim().split('\n').at(-1)));
    }
  }

  const middle = (name, file, figure) =>
    median(runs.get(`${name},${file}`).map((result) => result[figure]));
  /** The peers read no `.properties` file, so for that row they read the same values from `.env`. */
  const added = (figure, file, unit = 1) =>
    Object.fromEntries(
      [OURS, ...PEERS].map((name) => {
        const own = middle(name, name === OURS || file === 'app.yaml' ? file : 'app.env', figure);
        return [name, (own - middle('bare', 'app.env', figure)) / unit];
      }),
    );
  return [
    { work: 'Cold start, ms', target: 0.5, figures: added('cold', 'app.env') },
    { work: 'Cold start from properties, ms', target: 1, figures: added('cold', 'app.properties') },
    { work: 'Cold start from YAML, ms', target: 1, figures: added('cold', 'app.yaml') },
    { work: 'Warm start, the next 60 boots, ms', target: 1.5, figures: added('warm', 'app.env') },
    {
      work: 'Resident memory added, MiB',
      target: 1,
      figures: added('resident', 'app.env', 2 ** 20),
    },
  ];
};
