const { cpSync, mkdtempSync, rmSync } = require('node:fs');
const { cpus, tmpdir } = require('node:os');
const { join } = require('node:path');

// A copy, not a link, so that the library finds this folder's peers as an installed one would.
function install(build, name) {
  const installed = join(__dirname, 'node_modules', name);
  rmSync(installed, { recursive: true, force: true });
  for (const part of ['package.json', 'dist'])
    cpSync(join(build, part), join(installed, part), { recursive: true });
}
install(join(__dirname, '../..'), 'nestjs-props');
if (process.env.BESIDE) install(process.env.BESIDE, 'other-build');

/** The first figure is ours, and is compared with the best of the others. */
function print({ work, target, figures }) {
  const [ours, ...others] = Object.values(figures);
  const ratio = ours / Math.min(...others);
  console.log(
    `\n${work}: ratio ${ratio.toFixed(2)}, target ${target}${ratio <= target ? '' : ', MISSED'}`,
  );
  for (const [name, figure] of Object.entries(figures))
    console.log(`  ${name.padEnd(28)}${figure.toFixed(2).padStart(8)}`);
}

const chosen = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'nestjs-props-bench-'));
console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0].model}`);
try {
  const usual = process.env.BESIDE ? ['beside'] : ['start-up', 'parsing', 'growth'];
  for (const part of chosen.length > 0 ? chosen : usual)
    require(`./${part}`)(folder).forEach(print);
} finally {
  rmSync(folder, { recursive: true });
}
