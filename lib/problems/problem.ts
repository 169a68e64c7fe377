import type { WarningRule } from './warning-rules';

/** What kind of thing went wrong. Programs may switch on it; a message's wording may change. */
export type ProblemCode =
  | 'file'
  | 'syntax'
  | 'missing'
  | 'invalid'
  | 'placeholder'
  | 'unknown-key'
  | 'limit'
  | 'definition'
  | 'ambiguous'
  | 'deprecated';

/** Where a value came from. */
export interface Origin {
  /** A path, `'env SERVER_PORT'`, a source's name, `'overrides'` or `'default'`. */
  readonly source: string;
  readonly line?: number;
}

/** One error or warning. Secrets in it are already masked. */
export interface Problem {
  readonly code: ProblemCode;
  readonly message: string;
  /** The whole key, such as `'server.port'`. */
  readonly key?: string;
  /** The class and its field, such as `'ServerConfig.port'`. */
  readonly field?: string;
  readonly origin?: Origin;
  /** For a warning, the name that `ignoreWarnings` takes. An error that was never a warning has none. */
  readonly rule?: WarningRule;
}

export function describeOrigin({ source, line }: Origin): string {
  return line === undefined ? source : `${source}:${line}`;
}

/**
 * Copies only the source and the line. An entry is an origin too, but its text must not be shown.
 */
export function originOf({ source, line }: Origin): Origin {
  return line === undefined ? { source } : { source, line };
}
