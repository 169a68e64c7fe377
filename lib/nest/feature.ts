import { LoadedProps, reloaderOf } from '../loader/loaded-props';
import { CLASSES } from '../loader/options';
import type { Finding } from '../problems/finding';
import { definitionError } from '../problems/props-error';
import { isObject } from '../schema/option-rules';
import type { ConfigClass } from '../slots/model';
import { ROOT_NEEDS_FEATURE, Wait } from './async-root';
import { failBoot, getOrReportAll, optionalDependency, waitForOtherProviders } from './boot';
import { type Call, registerCall } from './call';
import type { DynamicModule, FactoryProvider } from './nest-types';
import { ROOT, type Root } from './root';

const NO_GLOBAL_ROOT: Finding = {
  code: 'definition',
  message: 'PropsModule.forFeature needs a global root, and this application has none',
  hints: ['import PropsModule.forRoot() in the root module, without isGlobal: false'],
};

export function featureMetadata(classes: readonly ConfigClass[]): Omit<DynamicModule, 'module'> {
  if (!CLASSES[1](classes)) throw definitionError(`forFeature takes ${CLASSES[0]}`);
  // The feature registers its classes in a provider of its own, as a test may replace a class's
  // provider.
  const register = (root: unknown, own: unknown): void => {
    const features = isRoot(root) ? root.features : reloaderOf(own)?.expected;
    for (const type of classes) features?.add(type);
  };
  const providers: FactoryProvider[] = classes.map((type) => ({
    provide: type,
    inject: [optionalDependency(ROOT), optionalDependency(Wait), optionalDependency(LoadedProps)],
    async useFactory(root: unknown, wait: unknown, own: unknown) {
      if (isRoot(root)) return root.instanceForFeature(type, classes);
      // Nest passes `undefined` for an optional provider in a cycle. Before Nest 12, it does so for
      // a provider that threw, too. Wait, so that an error of the root ends the boot first.
      await waitForOtherProviders();
      if (wait instanceof Wait) return failBoot(ROOT_NEEDS_FEATURE);
      // With no global root, a global module or a test may provide `LoadedProps`.
      return hasGet(own) ? getOrReportAll(type, classes, own) : failBoot(NO_GLOBAL_ROOT);
    },
  }));
  const call: Call = { kind: 'feature', isGlobal: false, options: { classes } };
  const inject = [optionalDependency(ROOT), optionalDependency(LoadedProps)];
  providers.unshift(registerCall(call, { inject, useFactory: register }));
  return { providers, exports: [...classes] };
}

function isRoot(value: unknown): value is Root {
  return isObject(value) && value.token === ROOT;
}

/** `useMocker(() => ({}))` gives an empty object for `LoadedProps`, which can build no class. */
function hasGet(props: unknown): props is LoadedProps {
  return typeof (props as Partial<LoadedProps> | undefined)?.get === 'function';
}
