import { LoadedProps } from '../loader/loaded-props';
import { CLASSES } from '../loader/options';
import type { Finding } from '../problems/finding';
import { definitionError } from '../problems/props-error';
import type { ConfigClass } from '../slots/model';
import { ROOT_NEEDS_FEATURE, Wait } from './async-root';
import { failBoot, instanceOf, optional, otherProviders } from './boot';
import { type Call, registered } from './call';
import type { DynamicModule, FactoryProvider } from './nest-types';
import { Root } from './root';

export const NO_GLOBAL_ROOT: Finding = {
  code: 'definition',
  message: 'PropsModule.forFeature needs a global root, and this application has none',
  hints: ['import PropsModule.forRoot() in the root module, without isGlobal: false'],
};

export function featureMetadata(classes: readonly ConfigClass[]): Omit<DynamicModule, 'module'> {
  if (!CLASSES[1](classes)) throw definitionError(`forFeature takes ${CLASSES[0]}`);
  // Apart from the classes' own providers, which a test may replace.
  const register = (root: unknown, own: unknown): void => {
    const features = root instanceof Root ? root.features : LoadedProps.reloaderOf(own)?.expected;
    for (const type of classes) features?.add(type);
  };
  const providers: FactoryProvider[] = classes.map((type) => ({
    provide: type,
    inject: [optional(Root), optional(Wait), optional(LoadedProps)],
    async useFactory(root: unknown, wait: unknown, own?: LoadedProps) {
      if (root instanceof Root) return root.duringBoot(() => instanceOf(type, classes, root.props));
      // Nest passes `undefined` for an optional provider in a cycle, and before 12 also for one
      // that threw. If the root did, its own error gets to end the boot first.
      await otherProviders();
      if (wait instanceof Wait) return failBoot(ROOT_NEEDS_FEATURE);
      // With no global root, a global module or a test may provide `LoadedProps`.
      return own ? instanceOf(type, classes, own) : failBoot(NO_GLOBAL_ROOT);
    },
  }));
  const call: Call = { kind: 'feature', isGlobal: false, options: { classes } };
  const inject = [optional(Root), optional(LoadedProps)];
  providers.unshift(registered(call, { inject, useFactory: register }));
  return { providers, exports: [...classes] };
}
