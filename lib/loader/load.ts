import { Resolver } from '../binding/resolver';
import { markKeysRead } from '../binding/unbuilt';
import { failureOf } from '../inspection/failure';
import { reportUnread } from '../inspection/unread/report';
import { Findings } from '../problems/finding';
import { declaredClasses } from '../schema/declarations';
import { checkOptions } from '../schema/option-rules';
import { rootSlot, schemaOf } from '../schema/schema';
import { type ConfigClass, type Load, newLoad, Stage } from '../slots/model';
import { Disk } from '../sources/disk';
import { openLayers } from '../sources/layers';
import type { Source } from '../sources/source';
import { ConstraintCheck } from '../validation/class-validator';
import { validatorStore } from '../validation/constraints';
import { checkDeclarations } from '../validation/declarations';
import { LOAD_RULES, type LoadOptions } from './options';
import { populateEnv } from './populate-env';
import { WarningLog } from './warning-log';

/** A load, with what the ways into the library need of it. */
export interface LoadResult extends Load {
  readonly options: LoadOptions;
  /** Of the classes that had no problem. */
  readonly instances: Map<ConfigClass, object>;
  readonly warnings: WarningLog;
  readonly disk: Disk;
  /** Classes whose keys count as read even if they are not built, as a test may replace them. */
  readonly expected: Set<ConfigClass>;
  readonly report: typeof logOrThrow;
}

/** What a way into the library adds to the user's options. */
interface Extras extends Partial<
  Pick<LoadResult, 'warnings' | 'disk' | 'expected' | 'report' | 'earlierDefaults'>
> {
  /** The sources of `fromMap` and `fromConfig`, the lowest first. */
  readonly given?: readonly Source[];
  /** Classes beside the listed ones, each built as it would be alone. */
  readonly features?: readonly ConfigClass[];
  /** When to look for keys that nothing read. With `later`, the caller does, by `checkKeysOf`. */
  readonly keys?: 'before features' | 'last' | 'later';
}

/** A volume is swapped about once a minute at the most, so a second read is nearly always enough. */
const MOST_READS = 5;

/** A whole load. Its steps only collect what they find, and the last throws it all at once. */
export function load(options: LoadOptions, extras: Extras = {}): LoadResult {
  checkOptions(options, LOAD_RULES);
  const { given, features = [], keys = 'last', earlierDefaults, report = logOrThrow } = extras;
  const { expected = new Set(), warnings = new WarningLog(options.logger) } = extras;

  let disk = extras.disk ?? new Disk(undefined, options.watch ? new Map() : undefined);
  for (let reads = 1; ; reads++, disk = disk.again(disk.stamps)) {
    const findings = new Findings();
    const result: LoadResult = {
      ...newLoad(openLayers({ options, disk, findings }, given), options.classes),
      options,
      disk,
      expected,
      warnings,
      report,
      earlierDefaults,
      instances: new Map(),
    };
    // A reload leaves `process.env` alone, as it may yet be refused.
    if (options.populateEnv && !earlierDefaults) populateEnv(result);
    bind(result, [...result.listed], findings);
    if (keys === 'before features') checkKeys(result, findings);
    bindEach(result, features, findings);
    if (keys === 'last') checkKeys(result, findings);

    const source = disk.swappedPath();
    if (source && reads < MOST_READS) continue;
    if (source) {
      findings.error({ code: 'file', message: 'is swapped during every read', origin: { source } });
    }
    result.report(result, findings);
    return result;
  }
}

/**
 * Builds more classes from what a load has read. Only a `NAME_FILE` that no earlier class asked for
 * is read now, and so may be of a newer generation of its volume.
 */
export function loadMore(result: LoadResult, types: readonly ConfigClass[]): void {
  result.budget.refundIfThrows(() => {
    const findings = new Findings();
    bindEach(result, types, findings);
    result.report(result, findings);
  });
}

/**
 * Reports the keys that nothing read.
 *
 * @param isEarly More classes may yet be built, so this spares the keys that any declares.
 * @returns Whether it may have spared a key, so that the check is due again.
 */
export function checkKeysOf(result: LoadResult, isEarly = false): boolean {
  const findings = new Findings();
  checkKeys(result, findings);
  const spares = isEarly && problemCount(result, findings) > 0;
  if (spares) {
    const expected = new Set([...result.expected, ...declaredClasses()]);
    checkKeysOf({ ...result, read: new Set(result.read), expected });
  } else result.report(result, findings);
  return spares;
}

function problemCount({ options }: LoadResult, findings: Findings): number {
  return findings.errorCount + (options.failOnWarning ? findings.warnings.length : 0);
}

function bind(result: LoadResult, types: readonly ConfigClass[], findings: Findings): void {
  const before = problemCount(result, findings);
  checkDeclarations(types, findings);

  const roots = types.map((type) => rootSlot(type, result.sources));
  for (const root of roots) result.roots.set(root.field.owner, root);
  const resolver = new Resolver(result, findings);
  resolver.layOutAll(roots);

  const constraints = validatorStore() && new ConstraintCheck(result, findings);
  for (const root of roots) {
    resolver.attempt(root, Stage.Built);
    constraints?.check(root);
  }

  if (problemCount(result, findings) > before) return;
  for (const { field, instance } of roots) {
    if (instance) result.instances.set(field.owner, instance);
  }
}

function bindEach(result: LoadResult, types: readonly ConfigClass[], findings: Findings): void {
  for (const type of types) if (!result.instances.has(type)) bind(result, [type], findings);
}

function checkKeys(result: LoadResult, findings: Findings): void {
  const { expected, roots, sources, complete, options } = result;
  for (const type of expected) {
    if (roots.has(type)) continue;
    markKeysRead(rootSlot(type, sources), [schemaOf(type)], new Resolver(result, findings));
  }
  // Behind these errors may lie the very field or placeholder that reads a key.
  const isBlind = findings.errors.some(({ code }) => code === 'definition' || code === 'limit');
  if (complete && !isBlind) reportUnread(result, options.strict === true, findings);
}

/** Logs the new warnings, and throws if anything is wrong. */
export function logOrThrow(result: LoadResult, { errors, warnings }: Findings): void {
  const problems = result.options.failOnWarning ? [...errors, ...warnings] : errors;
  if (!result.options.failOnWarning) result.warnings.add(warnings);
  if (problems.length > 0) throw failureOf(result, problems);
}

let loader = load;

/** What `loadProps` and the `from` functions call. */
export const loadForProgram: typeof load = (options, extras) => loader(options, extras);

/** The command line's one way in: it imports a module that may load as it is imported. */
export function interceptLoads(replacement: typeof load): void {
  loader = replacement;
}
