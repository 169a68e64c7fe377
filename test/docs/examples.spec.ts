import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { typeCheck } from '../support/compile';
import { projectWith, ROOT } from '../support/files';
import { BARE_ENV, BIN } from '../support/processes';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
/** The examples of these pages need a project from `nest new`, so `npm run test:setups` runs them. */
const GUIDES = ['docs/monorepo.md', 'docs/getting-started.md', 'docs/from-nestjs-config.md'];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page) =>
  (GUIDES.includes(page) ? [] : [...textOf(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm)]).map(
    ([, language, code]) => ({
      language,
      code: code!,
    }),
  );
const nameOf = ({ code }) => /^(?:\/\/|#) ([\w.-]+)\n/.exec(code)?.[1];
const filesOf = (page) =>
  blocksOf(page)
    .filter(nameOf)
    .map((block) => [nameOf(block)!, block.code] as const);

const files = PAGES.flatMap((page) =>
  [...filesOf('README.md'), ...filesOf(page)].map(
    ([name, code]) => [join(page, name), code] as const,
  ),
);
const root = projectWith(Object.fromEntries(files));
const sources = files.map(([path]) => join(root, path)).filter((path) => path.endsWith('.ts'));
const diagnostics = typeCheck(sources, {
  rootDir: root,
  outDir: join(root, 'out'),
  types: ['node', 'jest'],
});

it('every example compiles', () => expect(diagnostics).toEqual([]));

describe.each(PAGES)('%s', (page) => {
  const folder = join(root, page);
  cpSync(join(root, 'out', page), join(folder, 'dist'), { recursive: true });
  beforeAll(() => process.chdir(folder));
  afterAll(() => process.chdir(ROOT));

  it('names each of its TypeScript examples, so that none goes uncompiled', () => {
    expect(blocksOf(page).filter((block) => block.language === 'ts' && !nameOf(block))).toEqual([]);
  });

  it('links only to pages and headings that the installed package has', () => {
    const broken = [...textOf(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        if (![...PAGES, 'LICENSE'].includes(target)) return true;
        const slug = (heading) =>
          heading
            .toLowerCase()
            .replace(/^#+ |[^\w -]/g, '')
            .replaceAll(' ', '-');
        return (
          anchor !== undefined &&
          !textOf(target)
            .match(/^#+ .*/gm)!
            .map(slug)
            .includes(anchor)
        );
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  const consoles = blocksOf(page).filter(({ language }) => language === 'console');
  for (const step of consoles.flatMap(({ code }) => code.split(/^\$ /m).slice(1))) {
    const [command, ...expected] = step.split('\n');
    it(`$ ${command}`, () => {
      const script = command!.replaceAll('npx nestjs-props', `node ${BIN}`);
      const { stdout, stderr } = spawnSync('sh', ['-c', script], {
        cwd: folder,
        env: BARE_ENV,
        encoding: 'utf8',
      });
      // The manual calls the project's folder /app.
      expect((stderr + stdout).replaceAll(folder, '/app')).toBe(expected.join('\n'));
    });
  }

  for (const [name] of filesOf(page).filter(([name]) => name.endsWith('.spec.ts'))) {
    jest.requireActual(join(folder, 'dist', name.replace(/ts$/, 'js')));
  }
});
