import type { DynamicModule } from './nest-types';
import type { Finding } from '../problems/finding';

/** One for each application that has a global root. It counts them. */
export class GlobalRoots {
  count = 0;
  hasFeatures = false;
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
  hints: ['import PropsModule.forRoot(…) in the root module, without isGlobal: false'],
};

export const SEVERAL_GLOBAL_ROOTS: Finding = {
  code: 'definition',
  message: 'the application has more than one global PropsModule.forRoot',
  hints: ['list all files and classes in one, or give the others isGlobal: false'],
};
