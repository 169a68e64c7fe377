import { report } from '../loader/load';
import { LoadedProps } from '../loader/loaded-props';
import { type Finding, Findings } from '../problems/finding';
import type { ConfigClass } from '../slots/model';
import { duringBoot, failBoot, instanceOf, optional, otherProviders } from './boot';
import { type Call, registered } from './call';
import { BootingProps, reportUnread, reportUnreadEarly } from './load';
import type { DynamicModule, FactoryProvider } from './nest-types';

export const SEVERAL_GLOBAL_ROOTS: Finding = {
  code: 'definition',
  message: 'the application has more than one global PropsModule.forRoot',
  hints: ['list all files and classes in one, or give the others isGlobal: false'],
};

/**
 * The global roots of each application, which is known by its `Reflector`. That is the one object
 * of an application that Nest also provides by a string, so nothing of Nest's has to be imported
 * for it.
 */
const globalRoots = new WeakMap<object, Root[]>();

/** A root, as its features get it. Only a global one exports this, so it wins over a library's. */
export class Root {
  readonly features = new Set<ConfigClass>();
  /** Looks for unread keys again. It is set where a slow provider could still have read some. */
  checkAgain?: () => void;
  private hasBooted = false;

  /** @param all The application's global roots, if this is one. */
  constructor(
    readonly props: LoadedProps,
    readonly all: Root[] = [],
  ) {
    all.push(this);
  }

  onModuleInit(): void {
    if (this.checkAgain) this.duringBoot(this.checkAgain);
    this.hasBooted = true;
  }

  /**
   * Nest runs no hook for an application that failed to boot, so a step that fails cleans up. One
   * of a lazily loaded module leaves the running application alone.
   */
  duringBoot<T>(step: () => T): T {
    try {
      return duringBoot(step);
    } catch (error) {
      if (!this.hasBooted) this.onModuleDestroy();
      throw error;
    }
  }

  onModuleDestroy(): void {
    this.all.length = 0;
    if (this.props instanceof LoadedProps) this.props.close();
  }
}

/** @param own Its `LoadedProps`, and what that needs. */
export function rootMetadata(
  call: Call,
  own: FactoryProvider[],
  exported: DynamicModule['exports'] = [],
): Omit<DynamicModule, 'module'> {
  const { isGlobal } = call;
  const { classes } = call.options;
  const makeRoot = (props?: LoadedProps, reflector?: object): Root | undefined => {
    // A mock may be shared by several applications.
    if (!isGlobal || reflector?.constructor.name !== 'Reflector') return props && new Root(props);
    const all = globalRoots.get(reflector) ?? [];
    globalRoots.set(reflector, all);
    return props && new Root(props, all);
  };
  return {
    global: isGlobal,
    providers: [
      ...own,
      {
        provide: Root,
        inject: [optional(LoadedProps), optional('Reflector')],
        useFactory: makeRoot,
      },
      registered(call, { inject: [Root], useFactory: checkRoot }),
      ...classes.map((type) => ({
        provide: type,
        inject: [LoadedProps],
        useFactory: (props: LoadedProps) => instanceOf(type, classes, props),
      })),
    ],
    exports: [LoadedProps, ...classes, ...(isGlobal ? [Root, ...exported] : [])],
  };
}

/** A provider and not a hook: Nest runs other modules' hooks first, and none in a lazy module. */
async function checkRoot(root: Root | undefined): Promise<void> {
  await otherProviders();
  if (!root) return;
  const { all, props, features } = root;
  const reloader = LoadedProps.reloaderOf(props);
  root.duringBoot(() => {
    if (all[1] === root && all[0]?.props !== props) {
      // Each root still provides its own classes. Only `forFeature` would have to guess.
      if (all.some((each) => each.features.size > 0)) failBoot(SEVERAL_GLOBAL_ROOTS);
      const findings = new Findings();
      findings.warn({ ...SEVERAL_GLOBAL_ROOTS, code: 'ambiguous' });
      if (reloader) report(reloader.result, findings);
    }
    if (!reloader || !(props instanceof BootingProps)) return;
    const { result, expected } = reloader;
    for (const type of features) expected.add(type);
    if (reportUnreadEarly(result, expected)) root.checkAgain = () => reportUnread(result, expected);
  });
}
