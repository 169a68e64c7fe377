/**
 * Keeps some state for each of many objects, where no logger can find the state.
 *
 * Nest's `instrument` option may wrap any provider in a `Proxy`. A proxy has neither the private
 * fields nor the identity of its target, but it does have the target's properties. So each object
 * gets an empty handle as a property, and the state is kept under that handle.
 */
export class HiddenState<State> {
  private readonly property = Symbol('nestjs-props');
  private readonly states = new WeakMap<object, State>();

  set(owner: object, state: State): void {
    const handle = {};
    Object.defineProperty(owner, this.property, { value: handle, configurable: true });
    this.states.set(handle, state);
  }

  get(owner: object): State | undefined {
    const handle = Object.getOwnPropertyDescriptor(owner, this.property)?.value as
      object | undefined;
    return handle && this.states.get(handle);
  }
}
