import { LoadedProps } from '../loader/loaded-props';
import { CLASSES, LOAD_RULES, type LoadOptions } from '../loader/options';
import type { Finding } from '../problems/finding';
import { definitionError } from '../problems/props-error';
import { APPLICATION } from '../schema/nest-hook';
import { checkOptions } from '../schema/option-rules';
import type { Application } from './application';
import { failBoot, waitForOtherProviders } from './boot';
import { ASYNC_RULES, type Call, type PropsModuleAsyncOptions, rootCall } from './call';
import { currentDryRun } from './dry-run';
import { loadRoot } from './load';
import { isRequestScoped, MODULE_REF, type ModuleRef } from './module-ref';
import type { DynamicModule } from './nest-types';
import { ROOT, rootMetadata } from './root';

export const ROOT_NEEDS_FEATURE: Finding = {
  code: 'definition',
  message: "forRootAsync's factory depends on a forFeature class, which needs that root first",
  hints: [
    'give that class its own PropsModule.forRoot with isGlobal: false',
    'a request-scoped provider in inject can hold the factory up in the same way',
  ],
};

const FACTORY_NEVER_ENDS: Finding = {
  code: 'definition',
  message: "forRootAsync's factory returned a promise that never settles",
};

const FACTORY_IS_REQUEST_SCOPED: Finding = {
  code: 'definition',
  message:
    "forRootAsync's factory injects a request-scoped provider, but the configuration is read once, before any request",
  hints: [
    'inject only providers that have the default scope, and that depend on no REQUEST provider',
  ],
};

const waits = new Set<Wait>();

/** Ends every wait as stalled, as nothing is left that could end it. */
export function stallAll(): void {
  for (const wait of waits) wait.end(true);
}

/**
 * The wait for an asynchronous root. Nest 10 and 11 do not notice a cycle through more than two
 * providers. All of those providers wait, and Node then exits with status 0. This class turns that
 * silent exit into an error.
 */
export class Wait {
  hasStarted = false;
  private settle?: (hasStalled: boolean) => void;
  private readonly hasStalled = new Promise<boolean>((resolve) => (this.settle = resolve));

  constructor() {
    if (waits.size === 0) process.on('beforeExit', stallAll);
    waits.add(this);
  }

  /** This is an arrow function, so that `this` is the wait itself even if Nest wraps the provider. */
  readonly end = (hasStalled = false): void => {
    waits.delete(this);
    if (waits.size === 0) process.off('beforeExit', stallAll);
    this.settle?.(hasStalled);
  };

  async outcome(): Promise<void> {
    if (await this.hasStalled) failBoot(this.hasStarted ? FACTORY_NEVER_ENDS : ROOT_NEEDS_FEATURE);
  }
}

export function asyncRootMetadata(options: PropsModuleAsyncOptions): Omit<DynamicModule, 'module'> {
  checkOptions(options, ASYNC_RULES, (name) =>
    Object.hasOwn(LOAD_RULES, name) ? 'return it from useFactory' : undefined,
  );
  if (!CLASSES[1](options.classes) || typeof options.useFactory !== 'function') {
    throw definitionError('forRootAsync needs the classes and useFactory options');
  }
  const { classes, imports = [], inject = [], isGlobal = true } = options;
  const call: Call = { kind: 'async', isGlobal, options: { classes } };

  const load = async (
    wait: Wait,
    application: Application,
    ...injected: unknown[]
  ): Promise<LoadedProps> => {
    const makeOptions = async (): Promise<LoadOptions> => {
      const made = rootCall(await options.useFactory(...injected)).options;
      return { ...made, classes: [...classes, ...made.classes] };
    };
    wait.hasStarted = true;
    const made = currentDryRun() ? Promise.resolve(call.options) : makeOptions();
    return loadRoot(call, await made.finally(() => wait.end()), application, makeOptions);
  };
  // Each root has its own token here, so that Nest can be asked about this root's scope.
  const loaded = Symbol('nestjs-props:loaded');
  const awaitOutcome = async (wait: Wait, moduleRef: ModuleRef | undefined): Promise<void> => {
    await waitForOtherProviders();
    if (wait.hasStarted || !isRequestScoped(loaded, moduleRef)) return wait.outcome();
    wait.end();
    failBoot(FACTORY_IS_REQUEST_SCOPED);
  };

  const providers = [
    { provide: Wait, useFactory: () => new Wait() },
    { provide: LoadedProps, inject: [Wait, APPLICATION, ...inject], useFactory: load },
    // Where a test has replaced `LoadedProps`, the factory never runs, and this ends the wait.
    { provide: loaded, inject: [Wait, ROOT], useFactory: (wait: Wait) => wait.end() },
    { provide: 'nestjs-props:outcome', inject: [Wait, MODULE_REF], useFactory: awaitOutcome },
  ];
  return rootMetadata(call, { imports, providers, exports: [Wait] });
}
