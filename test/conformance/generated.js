// Usage: node test/conformance/generated.js FOLDER
//
// Runs `generate` on each file in FOLDER that loads. The code must compile under strict TypeScript, and
// load its file under `strict` with no value lost. Only a placeholder that is not set may stop it.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} = require('node:fs');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { loadProps, parseProperties, PropsError } = require('nestjs-props');

const ROOT = join(__dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'nestjs-props-generated-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
mkdirSync(join(scratch, 'node_modules'));
symlinkSync(ROOT, join(scratch, 'node_modules/nestjs-props'));

function problemsOf(options) {
  try {
    return { props: loadProps({ env: false, logger: false, ...options }), problems: [] };
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
    return { problems: error.problems };
  }
}

function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: scratch,
    encoding: 'utf8',
  });
  assert.equal(status, 0, `${args.slice(0, 3).join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

const folder = resolve(process.argv[2]);
const files = readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.properties'))
  .map((name) => join(folder, name))
  .filter((file) => problemsOf({ file }).props);
assert.ok(files.length > 0, `no file in ${folder} loads`);

files.forEach((file, index) =>
  writeFileSync(
    join(scratch, `c${index}.ts`),
    run(join(ROOT, 'dist/cli/bin.js'), 'generate', file),
  ),
);
const compilerOptions = {
  strict: true,
  noUnusedLocals: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  target: 'es2022',
  module: 'nodenext',
  types: ['node'],
  typeRoots: [join(ROOT, 'node_modules/@types')],
};
writeFileSync(join(scratch, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
run(require.resolve('typescript/bin/tsc'));

const unresolved = files.filter((file, index) => {
  const options = { ...require(join(scratch, `c${index}.js`)).default, strict: true };
  const { props, problems } = problemsOf(options);
  assert.deepEqual(
    problems.filter(({ code }) => code !== 'placeholder'),
    [],
    file,
  );
  const lines = new Set(
    props
      ?.explain()
      .flatMap(({ origin, overridden }) => [origin, ...overridden].map((each) => each?.line)),
  );
  const keys = [...parseProperties(readFileSync(file), { logger: false })].filter(
    ([key, text]) => text.trim() !== '' && !/^%|^spring\.(config|profiles)/.test(key),
  );
  assert.ok(
    !props || /^[#!]---/m.test(readFileSync(file, 'latin1')) || lines.size >= keys.length,
    `${file} has keys that no field shows`,
  );
  return !props;
});
console.log(
  `Classes generated from ${files.length} files compile and load, ${unresolved.length} but for a placeholder.`,
);
