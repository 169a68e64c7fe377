import { COMPILERS } from '../support/compile';
import { projectWith } from '../support/files';

const IMPORTS = `
  import { forwardRef, Module } from '@nestjs/common';
  import { loadProps, Prop, Properties, PropsModule, t } from 'nestjs-props';`;

/** A project in which each `.js` file is compiled from the TypeScript that is given for it. */
export function compiled(
  files: Record<string, string>,
  format: 'commonjs' | 'module' = 'commonjs',
) {
  const entries = Object.entries(files).map(([name, text]) => [
    name,
    name.endsWith('.js')
      ? COMPILERS.tsc(`${IMPORTS}\n${text}`, true, format === 'module' ? 'esnext' : 'commonjs')
      : text,
  ]);
  return projectWith({
    'package.json': JSON.stringify({ type: format }),
    ...Object.fromEntries(entries),
  });
}

/** The source of a class that needs one number, under its own name in lower case. */
export const needing = (name: string) =>
  `export class ${name} { @Prop() ${name.toLowerCase()}!: number }\n`;
