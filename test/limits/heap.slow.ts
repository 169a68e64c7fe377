import { join } from 'node:path';
import { folderWith } from '../support/files';
import { node } from '../support/processes';

const SCRIPT = join(__dirname, 'load-in-heap.js');
const CASES = jest.requireActual<Record<string, { outcome: object }>>(SCRIPT);

// Work that is not linear would never finish.
it.each(Object.keys(CASES))('%s loads or is refused, within a heap of 512 MiB', (name) => {
  const { output } = node(['--max-old-space-size=512', SCRIPT, name], folderWith());
  expect(output).toBe(`${JSON.stringify(CASES[name]!.outcome)}\n`);
});
