import { Resolver } from '../binding/resolver';
import { markKeysRead } from '../binding/unbuilt';
import { failureOf } from '../inspection/failure';
import { reportUnread } from '../inspection/unread/report';
import { Findings } from '../problems/finding';
import { declaredClasses } from '../schema/declarations';
import { rootSlot, schemaOf } from '../schema/schema';
import { type ConfigClass, type Load, newLoad, Stage } from '../slots/model';
import { Disk } from '../sources/disk';
import { openLayers } from '../sources/layers';
import type { Source } from '../sources/source';
import { ConstraintCheck } from '../validation/class-validator';
import { validatorStore } from '../validation/constraints';
import { checkDeclarations } from '../validation/declarations';
import { checkOptions, LOAD_RULES, type LoadOptions } from './options';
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
export interface Extras extends Partial<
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
  const { features = [], keys = 'last' } = extras;
  const isReload = extras.earlierDefaults !== undefined;
  checkOptions(options, LOAD_RULES);

  let disk = extras.disk ?? new Disk(undefined, options.watch ? new Map() : undefined);
  for (let reads = 1; ; reads++, disk = disk.again(disk.stamps)) {
    const findings = new Findings();
    const result = readSources(options, extras, disk, findings);
    // A reload leaves `process.env` alone, as it may yet be refused.
    if (options.populateEnv && !isReload) populateEnv(result);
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

export function checkKeysOf(result: LoadResult): void {
  const findings = new Findings();
  checkKeys(result, findings);
  result.report(result, findings);
}

/**
 * As `checkKeysOf`, while more classes may yet be built, so it spares the keys that any declares.
 *
 * @returns Whether that has spared a key, so that the check is due again.
 */
export function checkKeysEarly(result: LoadResult): boolean {
  const findings = new Findings();
  checkKeys(result, findings);
  if (problemCount(result, findings) === 0) {
    result.report(result, findings);
    return false;
  }
  const expected = new Set([...result.expected, ...declaredClasses()]);
  checkKeysOf({ ...result, read: new Set(result.read), expected });
  return true;
}

function problemCount({ options }: LoadResult, findings: Findings): number {
  return findings.errorCount + (options.failOnWarning ? findings.warnings.length : 0);
}

function readSources(
  options: LoadOptions,
  extras: Extras,
  disk: Disk,
  findings: Findings,
): LoadResult {
  return {
    ...newLoad(openLayers({ options, disk, findings }, extras.given), options.classes),
    options,
    earlierDefaults: extras.earlierDefaults,
    disk,

    expected: extras.expected ?? new Set(),

    instances: new Map(),
    warnings: extras.warnings ?? new WarningLog(options.logger),
    report: extras.report ?? logOrThrow,
  };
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
    if (!roots.has(type)) {
      markKeysRead(rootSlot(type, sources), [schemaOf(type)], new Resolver(result, findings));
    }
  }
  // Behind these errors may lie the very field or placeholder that reads a key.
  const isBlind = findings.errors.some(({ code }) => code === 'definition' || code === 'limit');
  if (complete && !isBlind) reportUnread(result, options.strict === true, findings);
}

/** Logs the new warnings, and throws if anything is wrong. */
export function logOrThrow(
  result: LoadResult,
  { errors, warnings }: Pick<Findings, 'errors' | 'warnings'>,
): void {
  const problems = result.options.failOnWarning ? [...errors, ...warnings] : errors;
  if (!result.options.failOnWarning) result.warnings.add(warnings);
  if (problems.length > 0) throw failureOf(result, problems);
}
