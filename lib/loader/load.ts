import { adviseOnFiles, adviseOnValues } from '../advice/advise';
import { linesNotCopied } from '../advice/copies';
import { describeFiles } from '../advice/files';
import { withHints } from '../advice/hints';
import { adviseOnUnread } from '../advice/unread';
import { bindClasses } from '../binding/bind';
import { fileFactsOf } from '../inspection/facts';
import { causesAmong, secretTexts } from '../inspection/failure';
import { Unread } from '../inspection/unread';
import { type Finding, Findings, type Warning } from '../problems/finding';
import { redactorOf } from '../problems/masking';
import { PropsError } from '../problems/props-error';
import { publish } from '../problems/report';
import { isIgnored } from '../problems/warning-rules';
import { type ConfigClass, type Load, newLoad } from '../slots/model';
import { isSecret } from '../slots/secrecy';
import { Disk } from '../sources/disk';
import { openLayers } from '../sources/layers';
import type { Source } from '../sources/source';
import { checkLoadOptions, type LoadOptions, type PropsLogger } from './options';
import { populateEnv } from './populate-env';
import { WarningLog } from './warning-log';

// The steps of a load. `startLoad` shows them in order, and a reload has a list like it. A step only
// collects findings, and `report` acts on them.

/** A load, with its options, its instances and its warnings. */
export interface LoadResult extends Load {
  readonly options: LoadOptions;
  readonly disk: Disk;
  /** The instances of the classes that had no problem. */
  readonly instances: Map<ConfigClass, object>;
  readonly warnings: WarningLog;
  /**
   * For the command line, which gives one report for all classes: every step adds its findings here,
   * and no step throws them.
   */
  readonly deferred?: Findings;
}

/** How a first load differs from that of `loadProps`. */
export interface LoadPlan {
  /** The sources of `fromMap` and `fromConfig`, the lowest first. */
  readonly given?: readonly Source[] | undefined;
  /** More classes will come, so the caller looks for unread keys later. */
  readonly awaitsFeatures?: boolean;
  readonly defaultLogger?: PropsLogger;
  /** See `LoadResult.deferred`. */
  readonly isDeferred?: boolean;
}

/** Reads the sources, and builds the classes of the `classes` option. */
export function startLoad(options: LoadOptions, plan: LoadPlan = {}): LoadResult {
  checkLoadOptions(options);
  const { load, findings } = repeatIfSwapped(diskFor(options), (disk, findings) => {
    const load = readSources(options, disk, findings, plan.given);
    if (options.populateEnv) populateEnv(load);
    buildTogether(load, [...load.listed], findings);
    if (!plan.awaitsFeatures) checkUnread(load, [], findings);
    return load;
  });
  if (plan.defaultLogger) load.warnings.defaultLogger = plan.defaultLogger;
  if (plan.isDeferred) return { ...load, deferred: findings };
  report(load, findings);
  return load;
}

/** Runs a later step of a load, and reports what the step finds. */
export function runAndReport(load: LoadResult, step: (findings: Findings) => void): void {
  const findings = load.deferred ?? new Findings();
  step(findings);
  if (!load.deferred) report(load, findings);
}

/** Reads and parses every source, and warns of files that seem to be meant but are not read. */
export function readSources(
  options: LoadOptions,
  disk: Disk,
  findings: Findings,
  given?: readonly Source[],
): LoadResult {
  const load = newLoad(openLayers({ options, disk, findings }, given), options.classes);
  adviseOnFiles(load, options.strict === true, findings);
  const warnings = new WarningLog(options.logger, (text) => isSecret(text, load));
  return { ...load, options, disk, instances: new Map(), warnings };
}

/** Builds classes that can name each other's keys. If any has a problem, none gets an instance. */
export function buildTogether(
  load: LoadResult,
  types: readonly ConfigClass[],
  findings: Findings,
): void {
  const before = countProblems(load, findings);
  const bound = bindClasses(load, types, findings);
  adviseOnValues(load, bound, findings);
  if (countProblems(load, findings) > before) return;
  for (const { field, layout } of bound.roots) {
    if (layout.instance) load.instances.set(field.owner, layout.instance);
  }
}

/** Builds each class that has no instance yet, as it would be built if it were asked for alone. */
export function buildEach(
  load: LoadResult,
  types: readonly ConfigClass[],
  findings: Findings,
): void {
  // A class that has failed is built again so that it throws again. A deferred load has its findings.
  const done = load.deferred ? load.roots : load.instances;
  for (const type of types) if (!done.has(type)) buildTogether(load, [type], findings);
}

/**
 * Looks for the files, keys and variables that seem meant to be read, and that nothing has read.
 *
 * @param expected Classes whose keys count as read even if a test has replaced the class.
 */
export function checkUnread(
  load: LoadResult,
  expected: Iterable<ConfigClass>,
  findings: Findings,
): void {
  // After one of these errors, the field or placeholder that reads a key may not have been reached.
  const isBlind = findings.errors.some(({ code }) => code === 'definition' || code === 'limit');
  if (!load.complete || isBlind) return;
  const unread = new Unread(load, expected);
  adviseOnUnread(unread, load.options.strict === true, findings);
  if (load.options.populateEnv) findings.warnOfAll(linesNotCopied(unread));
}

/** Logs the new warnings, and throws one `PropsError` if anything is wrong. */
export function report(load: LoadResult, findings: Findings): void {
  const { errors } = findings;
  const warnings = warningsThatCount(load, findings);
  const { failOnWarning } = load.options;
  if (!failOnWarning) load.warnings.add(warnings);
  const problems = failOnWarning ? [...errors, ...warnings] : errors;
  if (problems.length > 0) throw errorOfLoad(load, problems);
}

function errorOfLoad(load: Load, problems: readonly Finding[]): PropsError {
  const causes = withHints(causesAmong(problems, load), load);
  const redact = redactorOf(causes.some(({ reason }) => reason) ? secretTexts(load) : []);
  const published = causes.map((cause) => publish(cause, (text) => isSecret(text, load), redact));
  const isAnythingUnset = causes.some(
    ({ code, restsOn }) => code === 'missing' || (code === 'placeholder' && restsOn !== undefined),
  );
  const notes = isAnythingUnset ? describeFiles(fileFactsOf(load), load) : [];
  return new PropsError(published, notes);
}

/** How many of the findings would stop a boot. */
export function countProblems(load: LoadResult, findings: Findings): number {
  const warnings = load.options.failOnWarning ? warningsThatCount(load, findings) : [];
  return findings.errorCount + warnings.length;
}

function warningsThatCount({ options }: LoadResult, { warnings }: Findings): readonly Warning[] {
  const { ignoreWarnings } = options;
  return ignoreWarnings ? warnings.filter((each) => !isIgnored(each, ignoreWarnings)) : warnings;
}

/**
 * Builds more classes from the sources that a load has read already. Only a `NAME_FILE` that no
 * earlier class asked for is read now.
 */
export function loadMore(load: LoadResult, types: readonly ConfigClass[]): void {
  load.budget.refundIfThrows(() => {
    runAndReport(load, (findings) => buildEach(load, types, findings));
  });
}

/** The disk for a first load. For `watch`, the disk notes the state of each path that it reads. */
function diskFor({ watch }: LoadOptions): Disk {
  return new Disk(undefined, watch ? new Map() : undefined);
}

/** A volume is swapped about once a minute at the most, so a second read is nearly always enough. */
const MAX_READS = 5;

/** Runs the steps of a load, and runs them again if Kubernetes has swapped a volume meanwhile. */
export function repeatIfSwapped(
  first: Disk,
  steps: (disk: Disk, findings: Findings) => LoadResult,
): { load: LoadResult; findings: Findings } {
  for (let reads = 1, disk = first; ; reads++, disk = disk.again(disk.stamps)) {
    const findings = new Findings();
    const load = steps(disk, findings);
    const source = disk.swappedPath();
    if (source && reads < MAX_READS) continue;
    if (source) {
      findings.error({ code: 'file', message: 'is swapped during every read', origin: { source } });
    }
    return { load, findings };
  }
}
