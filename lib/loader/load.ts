import { Builder } from '../binding/build';
import { failureOf } from '../inspection/failure';
import { mayHaveUnread } from '../inspection/unread/quick-look';
import { reportUnread } from '../inspection/unread/report';
import { soleNameIn } from '../placeholders/template';
import { Findings } from '../problems/finding';
import { validatorStore } from '../schema/class-validator';
import { declaredClasses } from '../schema/declarations';
import { survey } from '../schema/nesting';
import type { ConfigClass } from '../schema/types';
import type { Load } from '../slots/load';
import { MarkingLayout } from '../slots/marking';
import { Secrets } from '../slots/secrets';
import type { Slot } from '../slots/slot';
import { StagedLayout } from '../slots/staged';
import { Disk } from '../sources/disk';
import { openLayers } from '../sources/layers';
import type { Source } from '../sources/source';
import { ConstraintCheck } from '../validation/class-validator';
import { checkOptions, LOAD_RULES, type LoadOptions } from './options';
import { populateEnv } from './populate-env';
import { WarningLog } from './warning-log';

/** A load, with what the ways into the library need of it. */
export interface Loaded extends Load {
  readonly options: LoadOptions;
  /** Of the classes that had no problem. */
  readonly instances: Map<ConfigClass, object>;
  readonly warnings: WarningLog;
  readonly disk: Disk;
  /**
   * Classes whose keys count as read even if they are not built, as a test may have replaced them.
   */
  readonly announced: Set<ConfigClass>;
  readonly standIn: Extras['standIn'];
}

/** What a way into the library adds to the user's options. */
export interface Extras {
  /** The sources of `fromMap` and `fromConfig`, the lowest first. */
  readonly given?: readonly Source[];
  /** Classes beside the listed ones, each built as it would be alone. */
  readonly features?: readonly ConfigClass[];
  /** When to look for keys that nothing read. With `later`, the caller does, by `checkKeysOf`. */
  readonly keys?: 'before features' | 'last' | 'later';
  readonly warnings?: WarningLog;
  readonly disk?: Disk;
  /** It leaves `process.env` alone, as it may yet be refused. */
  readonly isReload?: boolean;
  readonly announced?: Set<ConfigClass>;
  /** Gives the instance of a class that has problems. With it, nothing is reported. */
  readonly standIn?: ((root: Slot) => unknown) | undefined;
}

/** What the plain functions call. The command line puts its own here before it imports a module. */
export const entrance: { load(options: LoadOptions, extras?: Extras): Loaded } = { load };

/** A whole load. Its steps only collect what they find, and the last throws it all at once. */
export function load(options: LoadOptions, extras: Extras = {}): Loaded {
  const { features = [], keys = 'last' } = extras;
  const findings = new Findings();

  checkOptions(options, LOAD_RULES);
  const loaded = readSources(options, extras, findings);
  if (options.populateEnv && !extras.isReload) populateEnv(loaded.layers);
  bind(loaded, [...loaded.listed], findings);
  if (keys === 'before features') checkKeys(loaded, findings);
  bindEach(loaded, features, findings);
  if (keys === 'last') checkKeys(loaded, findings);
  report(loaded, findings);
  return loaded;
}

/** Builds more classes from what a load has read. */
export function loadMore(loaded: Loaded, types: readonly ConfigClass[]): void {
  const findings = new Findings();
  bindEach(loaded, types, findings);
  report(loaded, findings);
}

export function checkKeysOf(loaded: Loaded): void {
  const findings = new Findings();
  checkKeys(loaded, findings);
  report(loaded, findings);
}

/**
 * As `checkKeysOf`, while more classes may yet be built. A key that some class declares cannot fail
 * it.
 *
 * @returns Whether that has spared a key, so that the check is due again.
 */
export function checkKeysEarly(loaded: Loaded): boolean {
  const findings = new Findings();
  checkKeys(loaded, findings);
  const fails = problemCount(loaded, findings) > 0;
  if (!fails) report(loaded, findings);
  else {
    checkKeysOf({
      ...loaded,
      read: new Set(loaded.read),
      announced: new Set([...loaded.announced, ...declaredClasses()]),
    });
  }
  return fails;
}

function problemCount({ options }: Loaded, findings: Findings): number {
  return findings.errorCount + (options.failOnWarning ? findings.warnings.length : 0);
}

function readSources(options: LoadOptions, extras: Extras, findings: Findings): Loaded {
  const { given = [], disk = new Disk(undefined, options.watch ? new Map() : undefined) } = extras;
  const slots: Slot[] = [];
  let secrets: Secrets | undefined;
  return {
    options,
    layers: openLayers(options, given, disk, findings),
    disk,
    standIn: extras.standIn,
    announced: extras.announced ?? new Set(),
    listed: new Set(options.classes),
    roots: new Map(),
    slots,
    read: new Set(),
    unpacked: [],
    get secrets() {
      return (secrets ??= new Secrets(slots, soleNameIn));
    },
    instances: new Map(),
    warnings: extras.warnings ?? new WarningLog(options.logger),
  };
}

function bind(loaded: Loaded, types: readonly ConfigClass[], findings: Findings): void {
  const before = problemCount(loaded, findings);
  const { mistakes, warnings, endless } = survey(types);
  for (const mistake of mistakes) findings.error(mistake);
  for (const warning of warnings) findings.warn(warning);

  // All are laid out before any is built, as a placeholder may name a key of a later class.
  const layout = new StagedLayout(loaded, findings, endless);
  const builder = new Builder(loaded, layout, findings);
  const roots = types.map((type) => layout.root(type));
  layout.finish(builder);

  const constraints = validatorStore() && new ConstraintCheck(loaded, findings);
  for (const root of roots) {
    builder.valueOf(root);
    constraints?.check(root);
  }

  for (const root of roots) {
    loaded.roots.set(root.field.owner, root);
    const instance =
      problemCount(loaded, findings) === before ? root.instance : loaded.standIn?.(root);
    if (instance) loaded.instances.set(root.field.owner, instance);
  }
}

function bindEach(loaded: Loaded, types: readonly ConfigClass[], findings: Findings): void {
  for (const type of types) if (!loaded.instances.has(type)) bind(loaded, [type], findings);
}

function checkKeys(loaded: Loaded, findings: Findings): void {
  for (const type of loaded.announced) {
    if (!loaded.roots.has(type)) new MarkingLayout(loaded).root(type);
  }
  // Behind these errors may lie the very field or placeholder that reads a key.
  const isBlind = findings.errors.some(({ code }) => code === 'definition' || code === 'limit');
  if (loaded.layers.complete && !isBlind && mayHaveUnread(loaded)) {
    reportUnread(loaded, loaded.options.strict === true, findings);
  }
}

/** Logs the new warnings, and throws if anything is wrong. */
export function report(
  loaded: Loaded,
  { errors, warnings }: Pick<Findings, 'errors' | 'warnings'>,
): void {
  if (loaded.standIn) return;
  const problems = loaded.options.failOnWarning ? [...errors, ...warnings] : errors;
  if (!loaded.options.failOnWarning) loaded.warnings.add(warnings);
  if (problems.length > 0) throw failureOf(loaded, problems);
}
