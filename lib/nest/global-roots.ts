import { LoadedProps } from '../loader/loaded-props';
import type { Finding } from '../problems/finding';
import type { ConfigClass } from '../schema/types';
import { failBoot } from './nest-output';
import type { DynamicModule } from './nest-types';

/** A root, as its features get it. Only a global one exports this, so they never meet a library's. */
export class Root {
  readonly features = new Set<ConfigClass>();

  constructor(readonly props: LoadedProps) {}

  onModuleDestroy(): void {
    if (this.props instanceof LoadedProps) this.props.close();
  }
}

/** What to do for each application whose `forRootAsync` still waits, if Node runs out of work. */
const stalled = new Set<() => void>();

function failStalled(): void {
  for (const fail of stalled) fail();
}

/** One for each application that has a global root. */
export class GlobalRoots {
  readonly all: Root[] = [];
  private hasStarted = false;
  private hasEnded = false;
  private onEnd: (() => void) | undefined;

  /**
   * Waits for the root. Nest 10 and 11 do not notice a cycle through more than two providers: all of
   * them wait, and Node then exits with status 0. This makes an error of that.
   */
  async awaitRoot(): Promise<void> {
    if (this.hasEnded) return;
    const hasStalled = await new Promise<boolean>((settle) => {
      const end = (stall = true): void => {
        stalled.delete(end);
        if (stalled.size === 0) process.off('beforeExit', failStalled);
        settle(stall);
      };
      if (stalled.size === 0) process.on('beforeExit', failStalled);
      stalled.add(end);
      this.onEnd = () => end(false);
    });
    if (hasStalled) failBoot(this.hasStarted ? FACTORY_NEVER_ENDS : ROOT_NEEDS_FEATURE);
  }

  /** Runs the factory of a root. */
  async running<T>(factory: () => Promise<T>): Promise<T> {
    this.hasStarted = true;
    try {
      return await factory();
    } finally {
      this.endWait();
    }
  }

  endWait(): void {
    this.hasEnded = true;
    this.onEnd?.();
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

const FACTORY_NEVER_ENDS: Finding = {
  code: 'definition',
  message: "forRootAsync's factory returned a promise that never settles",
};
