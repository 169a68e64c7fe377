import { runAndReport } from '../loader/load';
import { LoadedProps, reloaderOf } from '../loader/loaded-props';
import type { Finding, Warning } from '../problems/finding';
import { APPLICATION } from '../schema/nest-hook';
import { SHARED } from '../schema/shared';
import type { ConfigClass } from '../slots/model';
import {
  type Application,
  applicationProvider,
  GLOBAL_APPLICATION,
  type RootOfApplication,
} from './application';
import {
  duringBoot,
  failBoot,
  getOrReportAll,
  optionalDependency,
  waitForOtherProviders,
} from './boot';
import { type Call, registerCall } from './call';
import { reportUnread, reportUnreadEarly } from './load';
import { currentDryRun } from './dry-run';
import { fallBackOnGlobalRoot } from './fallback-root';
import { logSummary } from './logger';
import { missedValueWarnings } from './made-by-nest';
import type { DynamicModule, FactoryProvider } from './nest-types';
import { unlistedClassProvider } from './unlisted-class';

const SEVERAL_GLOBAL_ROOTS: Finding = {
  code: 'definition',
  message: 'the application has more than one global PropsModule.forRoot',
  hints: ['list all files and classes in one, or give the others isGlobal: false'],
};

/** The token of a `Root`. It is a string, so that a feature of another copy finds the root too. */
export const ROOT = 'nestjs-props:root';

/** One call of `forRoot` in a running application. Only a global root exports it, to the features. */
export class Root implements RootOfApplication {
  /** Tells this object from a mock. */
  readonly token = ROOT;
  readonly features = new Set<ConfigClass>();
  /**
   * Looks for unread keys again. This is set only if a slow provider could still have read some
   * keys.
   */
  private checkUnreadAgain?: () => void;
  private hasBooted = false;

  constructor(
    readonly call: Call,
    readonly props: LoadedProps,
    private readonly application: Application,
  ) {
    application.roots.add(this);
  }

  /**
   * The instance for one class of a `forFeature`. If the class fails, the report covers all
   * `siblings`.
   */
  instanceForFeature(type: ConfigClass, siblings: readonly ConfigClass[]): object | undefined {
    return this.closeIfBootFails(() => getOrReportAll(type, siblings, this.props));
  }

  /** Runs once the other providers are made, and before any lifecycle hook. */
  check(): void {
    this.closeIfBootFails(() => {
      this.checkOtherGlobalRoots();
      this.checkMadeByNest();
      this.checkUnread();
      this.logSummary();
      if (!this.call.isGlobal) fallBackOnGlobalRoot(this.call, this.application);
    });
  }

  onModuleInit(): void {
    this.closeIfBootFails(() => {
      this.checkMadeByNest();
      this.checkUnreadAgain?.();
    });
    this.hasBooted = true;
  }

  onModuleDestroy(): void {
    const { roots, ownLoads } = this.application;
    for (const root of roots) if (root.call === this.call) roots.delete(root);
    const props = ownLoads.get(this.call) ?? this.props;
    if (props instanceof LoadedProps) props.close();
  }

  private checkOtherGlobalRoots(): void {
    const { globalRoots } = this.application;
    const [first, second] = globalRoots;
    const loadOf = (props: unknown): unknown => reloaderOf(props) ?? props;
    if (second?.call !== this.call || loadOf(first?.props) === loadOf(this.props)) return;
    // Each root still provides its own classes. Only `forFeature` would have to guess.
    if (globalRoots.some(({ features }) => features.size > 0)) failBoot(SEVERAL_GLOBAL_ROOTS);
    else this.warn([{ ...SEVERAL_GLOBAL_ROOTS, code: 'ambiguous', rule: 'several-roots' }]);
  }

  private checkMadeByNest(): void {
    this.application.refuseEmptyInstances();
    const { madeByNest, globalRoots } = this.application;
    const load = reloaderOf(this.props)?.result;
    const isMainRoot = this.call.isGlobal || globalRoots.length === 0;
    if (load && isMainRoot) {
      this.warn(madeByNest.flatMap((made) => missedValueWarnings(made, load)));
    }
  }

  /** `loadProps` has looked for unread keys itself, so only the root's own load needs this. */
  private checkUnread(): void {
    const reloader = reloaderOf(this.application.ownLoads.get(this.call));
    if (!reloader) return;
    const { result, expected } = reloader;
    for (const type of this.features) expected.add(type);
    const isDueAgain = reportUnreadEarly(result, expected);
    if (isDueAgain) this.checkUnreadAgain = () => reportUnread(result, expected);
  }

  /** Only the main root speaks: the first global root, or the first root if none is global. */
  private logSummary(): void {
    const { globalRoots, roots } = this.application;
    const [main] = [...globalRoots, ...roots];
    const load = reloaderOf(this.props)?.result;
    if (load && main?.call === this.call && load.warnings.loggerOption === undefined) {
      logSummary(load, this.features);
    }
  }

  private warn(warnings: readonly Warning[]): void {
    const load = reloaderOf(this.props)?.result;
    if (!load || warnings.length === 0) return;
    runAndReport(load, (findings) => findings.warnOfAll(warnings));
  }

  /** Nest runs no hook after a failed boot, so the watcher has to be stopped here. */
  private closeIfBootFails<T>(step: () => T): T | undefined {
    try {
      return duringBoot(step);
    } catch (error) {
      // If a lazy module fails after the boot, keep watching.
      if (!this.hasBooted) this.onModuleDestroy();
      throw error;
    }
  }
}

/** The providers of a root's module: its `LoadedProps`, its `Root`, and its classes. */
export function rootMetadata(
  call: Call,
  own: Pick<DynamicModule, 'imports' | 'exports'> & { providers: FactoryProvider[] },
): Omit<DynamicModule, 'module'> {
  const { isGlobal } = call;
  const classes = [...new Set(call.options.classes)];
  const unlisted = [...(call.loaded?.instances.keys() ?? [])].filter(
    (type) => !classes.includes(type),
  );
  const ofOtherCopies = [...SHARED.loadedPropsClasses].filter((type) => type !== LoadedProps);
  return {
    global: isGlobal,
    imports: [...(isGlobal ? [] : [GLOBAL_APPLICATION]), ...(own.imports ?? [])],
    providers: [
      applicationProvider(isGlobal),
      ...own.providers,
      ...ofOtherCopies.map((type) => ({ provide: type, useExisting: LoadedProps })),
      {
        provide: ROOT,
        inject: [optionalDependency(LoadedProps), APPLICATION],
        useFactory: (props: LoadedProps | undefined, application: Application) =>
          props && new Root(call, props, application),
      },
      registerCall(call, {
        inject: [ROOT],
        useFactory: (root: Root | undefined) => checkRoot(root),
      }),
      ...classes.map((type) => ({
        provide: type,
        inject: [LoadedProps],
        useFactory: (props: LoadedProps) => getOrReportAll(type, classes, props),
      })),
      ...unlisted.map(unlistedClassProvider),
    ],
    exports: [
      LoadedProps,
      ...ofOtherCopies,
      ...classes,
      ...unlisted,
      ...(isGlobal ? [APPLICATION, ROOT, ...(own.exports ?? [])] : []),
    ],
  };
}

/**
 * The check runs as a provider, not as a hook. Nest runs other modules' hooks first, and runs no
 * hook in a lazy module.
 */
async function checkRoot(root: Root | undefined): Promise<void> {
  await waitForOtherProviders();
  root?.check();
  // A dry run lets Nest run no hook, as the application's hooks would run too.
  if (currentDryRun()) root?.onModuleInit();
}
