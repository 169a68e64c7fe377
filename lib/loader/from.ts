import { Input } from '../formats/input';
import { definitionError, errorOf, reportingToCaller } from '../problems/props-error';
import { isClass } from '../schema/option-rules';
import type { ConfigClass } from '../slots/model';
import type { SourceOptions } from '../sources/options';
import type { Source } from '../sources/source';
import { Table } from '../sources/table';
import { readValues, type Values } from '../sources/values';
import { startLoad } from './load';
import { checkLoadOptions, isValues, type ReadOptions } from './options';
import { sourcesFromInstance } from './to-map';

/**
 * Builds one config class from a file.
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
 * Builds one config class from a flat or nested object, or a `Map`. Placeholders are not expanded.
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

/** Builds one config class from its defaults and the environment. */
export function fromDefaults<T extends object>(type: ConfigClass<T>, options: ReadOptions = {}): T {
  return loadOne(fromDefaults, type, options, {});
}

/**
 * Builds one config class from an instance of another. Each key of the target is looked for among
 * the source's keys, and then among the source's field names. The field's type converts the text.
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
  return reportingToCaller(caller, () => loadForFrom(all, { given }).instances.get(type) as T);
}

let loadForFrom = startLoad;

/**
 * Replaces the load of the `from` functions. The command line does so before it imports a module.
 */
export function interceptFromFunctions(replacement: typeof startLoad): void {
  loadForFrom = replacement;
}
