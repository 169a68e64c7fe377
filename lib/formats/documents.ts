import type { Budget } from '../problems/budget';
import type { Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { Entry } from './entry';
import { flatten } from './flatten';
import { Malformed, type Tree } from './tree';

/** A file's entries, by key, for each of its documents. */
export interface Documents {
  readonly documents: readonly Map<string, Entry>[];
  /** Keys that a malformed line was probably meant to set. */
  readonly malformedKeys?: ReadonlySet<string>;
}

/** The entries of a YAML or JSON file, or `undefined` once an error has said why it has none. */
export function flattenFile(
  read: (text: string, origin: Origin, budget: Budget) => Tree[],
  text: string,
  source: string,
  findings: Findings,
  budget: Budget,
): Documents | undefined {
  try {
    const documents = (text.trim() === '' ? [] : read(text, { source }, budget)).map((tree) => {
      if (!tree.members && tree.json !== 'null') {
        throw new Malformed(
          'must hold keys and their values, not a list or a single value',
          tree.line,
        );
      }
      const entries = new Map<string, Entry>();
      flatten(tree, { key: '', source }, entries, findings, budget);
      // It tells an editor where the file's JSON Schema is.
      const schema = entries.get('$schema');
      return schema ? entries.set('$schema', { ...schema, mayGoUnread: true }) : entries;
    });
    return { documents };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    findings.error({
      code: error.code,
      message: error.message,
      origin: { source, line: error.line },
    });
    return undefined;
  }
}
