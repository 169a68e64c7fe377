import { formatList } from './lists';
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

export const DEFAULT_ORIGIN: Origin = Object.freeze({ source: 'default' });

/** One error or warning. Secrets in it are already masked. */
export interface Problem {
  readonly code: ProblemCode;
  readonly message: string;
  /** The whole key, such as `'server.port'`. */
  readonly key?: string;
  /** The class and its field, such as `'ServerConfig.port'`. */
  readonly field?: string;
  readonly origin?: Origin;
  /** The origins of the texts that placeholders have put into the value. Absent if there are none. */
  readonly via?: readonly Origin[];
  /** For a warning, the name that `ignoreWarnings` takes. An error that was never a warning has none. */
  readonly rule?: WarningRule;
}

export function describeOrigin({ source, line }: Origin): string {
  return line === undefined ? source : `${source}:${line}`;
}

/** An origin with what its placeholders read, as in `app.properties:1, via env PORT`. */
export function describeOriginVia(
  origin: Origin,
  via: readonly Origin[] | undefined,
  describe = describeOrigin,
): string {
  return via ? `${describe(origin)}, via ${formatList(via.map(describe))}` : describe(origin);
}

/**
 * Copies only the source and the line. An entry is an origin too, but its text must not be shown.
 */
export function originOf({ source, line }: Origin): Origin {
  return line === undefined ? { source } : { source, line };
}
