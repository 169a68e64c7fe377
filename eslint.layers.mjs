import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const LIB = join(import.meta.dirname, 'lib');

/** A folder may import only those after it. */
const LAYERS = [
  'index.ts',
  'cli',
  'nest',
  'loader',
  'advice',
  'inspection',
  'binding',
  'validation',
  'placeholders',
  'schema',
  'shapes',
  'slots',
  'sources',
  'converters',
  'formats',
  'problems',
];

const layerOf = (file) => LAYERS.indexOf(relative(LIB, file).split(sep)[0]);

/** Every import of another file of ours, also of types alone and by a late `require`. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text, true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => {
      const path = resolve(dirname(file), fileName.replace(/\.js$/, ''));
      const index = join(path, 'index.ts');
      return { target: existsSync(index) ? index : `${path}.ts`, pos };
    });
}

/** The files through which `file` comes to import `goal`. */
function wayTo(goal, file, seen) {
  if (file === goal) return [file];
  if (seen.has(file) || layerOf(file) !== layerOf(goal) || !existsSync(file)) return undefined;
  seen.add(file);
  for (const { target } of importsIn(file, readFileSync(file, 'utf8'))) {
    const rest = wayTo(goal, target, seen);
    if (rest) return [file, ...rest];
  }
}

const create = ({ filename, sourceCode, report }) => ({
  Program(node) {
    if (layerOf(filename) === -1) report({ node, message: 'Add this folder to the layers.' });
    const seen = new Set();
    for (const { target, pos } of importsIn(filename, sourceCode.text)) {
      const loc = sourceCode.getLocFromIndex(pos);
      const circle = wayTo(filename, target, seen)?.map((file) => relative(LIB, file));
      if (circle) report({ loc, message: `Imports form a circle: ${circle.join(' -> ')}.` });
      if (layerOf(target) < layerOf(filename))
        report({ loc, message: 'Imports point down the layers.' });
    }
  },
});

export default { rules: { imports: { create } } };
