import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const ROOT = join(__dirname, '../..');
/** The library under test. test/released can be run against the checkout of an earlier release. */
export const PACKAGE = process.env.RELEASE ?? ROOT;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'nestjs-props-')));
symlinkSync(join(ROOT, 'node_modules'), join(scratch, 'node_modules'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A new folder that holds these files. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The path of a new `app.properties`. */
export function fileWith(content: string | Uint8Array) {
  return join(folderWith({ 'app.properties': content }), 'app.properties');
}

/** A folder whose code can import the built library by name, and the project's other packages. */
export function projectWith(files: Record<string, string | Uint8Array>) {
  const folder = folderWith(files);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(PACKAGE, join(folder, 'node_modules/nestjs-props'));
  return folder;
}
