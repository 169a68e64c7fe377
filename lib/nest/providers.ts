import * as timers from 'node:timers';
import { checkKeysOf, load, loadMore, report } from '../loader/load';
import { LoadedProps } from '../loader/loaded-props';
import type { LoadOptions } from '../loader/options';
import type { Current } from '../loader/reloader';
import { WarningLog } from '../loader/warning-log';
import type { ConfigClass } from '../schema/types';
import {
  GlobalRoots,
  NO_GLOBAL_ROOT,
  Root,
  ROOT_NEEDS_FEATURE,
  SEVERAL_GLOBAL_ROOTS,
} from './global-roots';
import { duringBoot, failBoot, nestLogger } from './nest-output';
import type { FactoryProvider } from './nest-types';
import type { Call } from './registration';

/** Taken now, as a test may fake the timers before it boots an application. */
const { setImmediate } = timers;

/** Nest makes every provider that waits for nothing else before the event loop turns. */
function nextTurn(): Promise<void> {
  return new Promise((resume) => setImmediate(resume));
}

/** A load whose unknown keys are looked for later, when every `forFeature` class has been built. */
class BootingProps extends LoadedProps {}

/** @param again Gives the options for a reload, if they are not the same. */
export function loadForNest(options: LoadOptions, again?: Current['options']): LoadedProps {
  const warnings = new WarningLog(options.logger ?? nestLogger);
  return duringBoot(() => new BootingProps(load(options, { warnings, keys: 'later' }), again));
}

const optional = (
  token: typeof Root | typeof GlobalRoots | typeof LoadedProps,
): { token: typeof token; optional: true } => ({ token, optional: true });

/** What a root provides beside its `LoadedProps`. */
export function rootProviders({ isGlobal, options: { classes } }: Call): FactoryProvider[] {
  const shared = isGlobal ? [GlobalRoots] : [];
  return [
    {
      provide: Root,
      inject: [optional(LoadedProps), ...shared],
      useFactory(props: LoadedProps | undefined, roots?: GlobalRoots) {
        const root = props && new Root(props);
        if (root) roots?.all.push(root);
        roots?.endWait();
        return root;
      },
    },
    { provide: 'nestjs-props:check', inject: [Root, ...shared], useFactory: checkRoot },
    ...classes.map((type) => ({
      provide: type,
      inject: [LoadedProps],
      useFactory: (props: LoadedProps) => instanceOf(type, classes, props),
    })),
  ];
}

/** A provider and not a hook: Nest runs other modules' hooks first, and none in a lazy module. */
async function checkRoot(root: Root | undefined, roots?: GlobalRoots): Promise<void> {
  await nextTurn();
  const loaded = LoadedProps.loadOf(root?.props);
  duringBoot(() => {
    if (roots && roots.all[1] === root && root?.props !== roots.all[0]?.props) {
      // Each root still provides its own classes. Only `forFeature` would have to guess.
      if (roots.all.some(({ features }) => features.size > 0)) failBoot(SEVERAL_GLOBAL_ROOTS);
      if (loaded) {
        report(loaded, { errors: [], warnings: [{ ...SEVERAL_GLOBAL_ROOTS, code: 'ambiguous' }] });
      }
    }
    if (!loaded || !(root?.props instanceof BootingProps)) return;
    for (const type of root.features) loaded.announced.add(type);
    try {
      checkKeysOf(loaded);
    } catch (error) {
      root.props.close(); // Nest runs no hook for an application that failed to boot.
      throw error;
    }
  });
}

export function featureProviders(classes: readonly ConfigClass[]): FactoryProvider[] {
  const announce = (root?: Root): void => classes.forEach((type) => root?.features.add(type));
  return [
    // Apart from the classes' own providers, which a test may replace.
    { provide: 'nestjs-props:feature', inject: [optional(Root)], useFactory: announce },
    ...classes.map((type) => ({
      provide: type,
      inject: [optional(Root), optional(GlobalRoots)],
      useFactory(root?: Root, roots?: GlobalRoots) {
        if (root) return instanceOf(type, classes, root.props);
        if (!roots) return failBoot(NO_GLOBAL_ROOT);
        // Nest passes `undefined` for an optional provider in a cycle, and before 12 also for one
        // that threw. If the root did, its own error gets to end the boot first.
        return nextTurn().then(() => failBoot(ROOT_NEEDS_FEATURE));
      },
    })),
  ];
}

/** Builds only the class that is asked for, so a test can replace another. If it fails, all are reported. */
function instanceOf(
  type: ConfigClass,
  siblings: readonly ConfigClass[],
  props: LoadedProps,
): object {
  return duringBoot(() => {
    try {
      return props.get(type);
    } catch (error) {
      const loaded = LoadedProps.loadOf(props);
      if (loaded) loadMore(loaded, siblings);
      throw error;
    }
  });
}
