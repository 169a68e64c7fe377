import { transformSync as swc } from '@swc/core';
import { transformSync as esbuild } from 'esbuild';
import ts from 'typescript';

const options = (useDefineForClassFields) => ({
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields,
});

export const COMPILERS = {
  tsc: (source: string, define = true, module = 'commonjs') =>
    ts.transpileModule(source, {
      compilerOptions: { ...options(define), strict: true, target: 'es2022', module } as never,
    }).outputText,
  SWC: (source: string, define = true) =>
    swc(source, {
      module: { type: 'commonjs' },
      jsc: {
        target: 'es2022',
        keepClassNames: true,
        parser: { syntax: 'typescript', decorators: true },
        transform: {
          legacyDecorator: true,
          decoratorMetadata: true,
          useDefineForClassFields: define,
        },
      },
    }).code,
  esbuild: (source: string, define = true) =>
    esbuild(source, {
      loader: 'ts',
      format: 'cjs',
      target: 'es2022',
      tsconfigRaw: { compilerOptions: options(define) },
    }).code,
};

/** What a strict `tsc` says of these files, which it also compiles if `outDir` is given. */
export function typeCheck(files: string[], extra: ts.CompilerOptions = {}) {
  const program = ts.createProgram(files, {
    ...options(true),
    strict: true,
    skipLibCheck: true,
    types: ['node'],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    ...extra,
  });
  if (extra.outDir) program.emit();
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => ({
    file: file?.fileName,
    line: file && file.getLineAndCharacterOfPosition(start!).line + 1,
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }));
}
