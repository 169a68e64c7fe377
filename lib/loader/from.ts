import { Input } from '../formats/input';
import { definitionError, errorOf, reportingToCaller } from '../problems/props-error';
import { isClass } from '../schema/option-rules';
import type { ConfigClass } from '../slots/model';
import type { SourceOptions } from '../sources/options';
import type { Source } from '../sources/source';
import { Table } from '../sources/table';
import { readValues, type Values } from '../sources/values';
import { loadOutsideNest } from './load';
import { checkLoadOptions, isValues, type ReadOptions } from './options';
import { sourcesFromInstance } from './to-map';

/**
 * One class from a file.
 *
 * @example
 * const server = fromFile(ServerConfig, 'app.properties');
 */
export function fromFile<T extends object>(
  type: ConfigClass<T>,
  file: NonNullable<SourceOptions['file']>,
  options: Omit<ReadOptions, 'file'> = {},
): T {
  if (!file) throw definitionError('fromFile takes a class, then a file');
  return loadOne(fromFile, type, options, { file });
}

/**
 * One class from values by key, flat or nested. They are data: placeholders in them are not
 * expanded.
 *
 * @example
 * const server = fromMap(ServerConfig, { 'server.port': '9000' });
 */
export function fromMap<T extends object>(
  type: ConfigClass<T>,
  values: Values,
  options: ReadOptions = {},
): T {
  if (!isValues(values)) {
    throw definitionError('fromMap takes a class, then an object or a Map of text');
  }
  const input = new Input('map');
  const entries = readValues(values, input);
  if (input.findings.errors.length > 0) throw errorOf(input.findings.errors);
  const given = new Table({ kind: 'overrides', checked: 'any' }, entries);
  return loadOne(fromMap, type, options, {}, [given]);
}

/** One class from its defaults and the environment. */
export function fromDefaults<T extends object>(type: ConfigClass<T>, options: ReadOptions = {}): T {
  return loadOne(fromDefaults, type, options, {});
}

/**
 * One config class from another, through text. Each key of the target is looked for among the
 * source's keys, then among its field names.
 *
 * @example
 * const client = fromConfig(ClientConfig, serverConfig);
 */
export function fromConfig<T extends object>(
  type: ConfigClass<T>,
  source: object,
  options: ReadOptions = {},
): T {
  if (!isClass(type)) throw definitionError('fromConfig takes a class, then a config instance');
  return loadOne(fromConfig, type, options, {}, sourcesFromInstance(source, type));
}

function loadOne<T extends object>(
  caller: (...args: never[]) => unknown,
  type: ConfigClass<T>,
  options: ReadOptions,
  fixed: ReadOptions,
  given: readonly Source[] = [],
): T {
  checkLoadOptions(options);
  const all = { ...options, ...fixed, classes: [type] };
  return reportingToCaller(caller, () => loadForFrom(all, given).instances.get(type) as T);
}

let loadForFrom = loadOutsideNest;

/** For the command line, which imports modules that may call a `from` function at once. */
export function interceptFromFunctions(replacement: typeof loadOutsideNest): void {
  loadForFrom = replacement;
}
