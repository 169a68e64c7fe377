import { LoadedProps } from '../loader/loaded-props';
import type { Finding } from '../problems/finding';
import { errorOf } from '../problems/props-error';
import type { DynamicModule, OnModuleInit } from './nest-types';

/** One for each application that has a global root. It notices a second. */
export class GlobalRoots implements OnModuleInit {
  readonly all = new Set<LoadedProps>();
  hasFeatures = false;

  onModuleInit(): void {
    const [, second] = this.all;
    if (!second) return;
    // Each root still provides its own classes. Only `forFeature` would have to guess.
    if (this.hasFeatures) throw errorOf([SEVERAL_GLOBAL_ROOTS]);
    LoadedProps.loadOf(second)?.warnings.add([{ ...SEVERAL_GLOBAL_ROOTS, code: 'ambiguous' }]);
  }
}

class PropsRootsModule {}

/** Every global root imports this same object, so Nest makes one module of it. */
export const GLOBAL_ROOTS: DynamicModule = {
  module: PropsRootsModule,
  global: true,
  providers: [{ provide: GlobalRoots, useFactory: () => new GlobalRoots() }],
  exports: [GlobalRoots],
};

export const NO_GLOBAL_ROOT: Finding = {
  code: 'definition',
  message: 'PropsModule.forFeature needs a global root, and this application has none',
  hints: ['import PropsModule.forRoot() in the root module, without isGlobal: false'],
};

export const SEVERAL_GLOBAL_ROOTS: Finding = {
  code: 'definition',
  message: 'the application has more than one global PropsModule.forRoot',
  hints: ['list all files and classes in one, or give the others isGlobal: false'],
};

export const ROOT_NEEDS_FEATURE: Finding = {
  code: 'definition',
  message: "forRootAsync's factory depends on a forFeature class, which needs that root first",
  hints: ['give that class its own PropsModule.forRoot with isGlobal: false'],
};
