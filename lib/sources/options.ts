import type { FormatOptions } from '../formats/properties/parse';
import type { EnvFileLocation, FileLocation, Location } from './location';
import type { NamedValues, Values } from './values';

export type Variables = Readonly<Record<string, string | undefined>>;

/** Where text comes from. */
export interface SourceOptions extends FormatOptions {
  /** A path, a `file:` URL, `{ path, optional, format }`, or a list of them. Later ones win. */
  readonly file?: FileLocation | readonly FileLocation[] | undefined;
  /** What relative paths start from. Default: the working directory. */
  readonly baseDir?: string | URL | undefined;
  /** As `file`, for folders with one file per key, such as Kubernetes volumes. */
  readonly directory?: Location | readonly Location[] | undefined;
  /** Text from elsewhere, such as a vault. Later ones win. */
  readonly sources?: readonly NamedValues[] | undefined;
  /** The variables to use, or `false` for none. Default: `process.env`. */
  readonly env?: Variables | false | undefined;
  /**
   * As `file`, for `.env` files. Only real variables beat their variables.
   *
   * @example
   * // Reads .env, and then .env.test under NODE_ENV=test.
   * { envFile: { path: '.env', optional: true, profiles: true }, profile: process.env.NODE_ENV }
   */
  readonly envFile?: EnvFileLocation | readonly EnvFileLocation[] | undefined;
  /** Key to text, above everything else. For tests. */
  readonly overrides?: Values | undefined;
  /** `false` leaves `${…}` as text. */
  readonly placeholders?: boolean | undefined;
  /**
   * A name, a comma list or an array. After all files, `app-NAME.properties` beside each is laid
   * on top where it exists. Later profiles win. They also choose among the documents of a file.
   */
  readonly profile?: string | readonly string[] | undefined;
  /** Makes an error of a file key that nothing reads, and of a profile that matches no file. */
  readonly strict?: boolean | undefined;
  /** Gives every key a variable: with `'APP_'`, `db.pool-size` is `APP_DB_POOL_SIZE`. */
  readonly envPrefix?: string | undefined;
  /**
   * `true` skips a blank variable for strings and lists too, as for other types. `false` takes it
   * as the value. By default it is the value, with a warning where it blanks a secret.
   */
  readonly emptyAsUnset?: boolean | undefined;
}
