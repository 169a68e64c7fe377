import type { FormatOptions } from '../formats/properties/parse';
import type { EnvFileLocation, FileLocation, Location } from './location';
import type { NamedValues, Values } from './values';

export type Variables = Readonly<Record<string, string | undefined>>;

/** The options that say where values come from. */
export interface SourceOptions extends FormatOptions {
  /** A path, a `file:` URL, `{ path, optional, format }`, or a list of them. Later files win. */
  readonly file?: FileLocation | readonly FileLocation[] | undefined;
  /** What relative paths start from. Default: the working directory. */
  readonly baseDir?: string | URL | undefined;
  /** Folders with one file per key, such as Kubernetes volumes. Paths are written as for `file`. */
  readonly directory?: Location | readonly Location[] | undefined;
  /** Values from elsewhere, such as a vault. Later sources win. */
  readonly sources?: readonly NamedValues[] | undefined;
  /** The variables to use, or `false` for none. Default: `process.env`. */
  readonly env?: Variables | false | undefined;
  /**
   * `true` reads `.env`, `.env.local`, `.env.STAGE` and `.env.STAGE.local`, where they exist. The
   * stage is `profile`, or else `NODE_ENV`. Or name your own files, as for `file`. Later files win,
   * and real variables win over them all. `false` reads no file.
   */
  readonly envFile?: boolean | EnvFileLocation | readonly EnvFileLocation[] | undefined;
  /** Keys and values that win over every other source. They are meant for tests. */
  readonly overrides?: Values | undefined;
  /** `false` leaves `${…}` as text. */
  readonly placeholders?: boolean | undefined;
  /**
   * The active profiles: a name, a comma list or an array. After all files, `app-NAME.properties`
   * is read beside `app.properties` if it exists. Later profiles win. Profiles also choose among
   * the documents of a file, and the `.env` files of `envFile: true`, where the default is `NODE_ENV`.
   */
  readonly profile?: string | readonly string[] | undefined;
  /** Makes an error of a file key that nothing reads, and of a profile that matches no file. */
  readonly strict?: boolean | undefined;
  /** Gives every key a variable: with `'APP_'`, `db.pool-size` is `APP_DB_POOL_SIZE`. */
  readonly envPrefix?: string | undefined;
  /**
   * `true` skips a blank variable for strings and lists, as for all other types. `false` takes the
   * blank as the value. By default the blank is the value, with a warning if it replaces a secret.
   * `envFile: true` makes `true` the default.
   */
  readonly emptyAsUnset?: boolean | undefined;
}
