import { LoadedProps } from '../loader/loaded-props';
import { CLASSES, type LoadOptions } from '../loader/options';
import type { Finding } from '../problems/finding';
import { definitionError } from '../problems/props-error';
import { checkOptions } from '../schema/option-rules';
import { failBoot } from './boot';
import { ASYNC_RULES, type Call, type PropsModuleAsyncOptions, rootCall } from './call';
import { loadForNest } from './load';
import type { DynamicModule } from './nest-types';
import { Root, rootMetadata } from './root';

export const ROOT_NEEDS_FEATURE: Finding = {
  code: 'definition',
  message: "forRootAsync's factory depends on a forFeature class, which needs that root first",
  hints: ['give that class its own PropsModule.forRoot with isGlobal: false'],
};

const FACTORY_NEVER_ENDS: Finding = {
  code: 'definition',
  message: "forRootAsync's factory returned a promise that never settles",
};

const waits = new Set<Wait>();

function stallAll(): void {
  for (const wait of waits) wait.end(true);
}

/**
 * The wait for an asynchronous root. Nest 10 and 11 do not notice a cycle through more than two
 * providers: all of them wait, and Node then exits with status 0. This makes an error of that.
 */
export class Wait {
  hasStarted = false;
  private settle?: (hasStalled: boolean) => void;
  private readonly hasStalled = new Promise<boolean>((resolve) => (this.settle = resolve));

  constructor() {
    if (waits.size === 0) process.on('beforeExit', stallAll);
    waits.add(this);
  }

  end(hasStalled = false): void {
    waits.delete(this);
    if (waits.size === 0) process.off('beforeExit', stallAll);
    this.settle?.(hasStalled);
  }

  async outcome(): Promise<void> {
    if (await this.hasStalled) failBoot(this.hasStarted ? FACTORY_NEVER_ENDS : ROOT_NEEDS_FEATURE);
  }
}

export function asyncRootMetadata(options: PropsModuleAsyncOptions): Omit<DynamicModule, 'module'> {
  checkOptions(options, ASYNC_RULES);
  if (!CLASSES[1](options.classes) || typeof options.useFactory !== 'function') {
    throw definitionError('forRootAsync needs the classes and useFactory options');
  }
  const { classes, imports = [], inject = [], isGlobal = true } = options;
  const useFactory = async (wait: Wait, ...dependencies: unknown[]): Promise<LoadedProps> => {
    const make = async (): Promise<LoadOptions> => {
      const made = rootCall(await options.useFactory(...dependencies)).options;
      return { ...made, classes: [...classes, ...made.classes] };
    };
    wait.hasStarted = true;
    return loadForNest(await make().finally(() => wait.end()), make);
  };
  const own = [
    { provide: Wait, useFactory: () => new Wait() },
    { provide: LoadedProps, inject: [Wait, ...inject], useFactory },
    // Where a test has replaced `LoadedProps`, the factory never runs.
    {
      provide: 'nestjs-props:loaded',
      inject: [Wait, Root],
      useFactory: (wait: Wait) => wait.end(),
    },
    { provide: 'nestjs-props:outcome', inject: [Wait], useFactory: (wait: Wait) => wait.outcome() },
  ];
  const call: Call = { kind: 'async', isGlobal, options: { classes } };
  return { imports, ...rootMetadata(call, own, [Wait]) };
}
