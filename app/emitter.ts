/** Typed events. Listeners run in a microtask, so that none can change the world under a system. */
export class Emitter<Events extends Record<keyof Events, unknown[]>> {
  readonly #listeners = new Map<keyof Events, Set<(...args: never) => void>>();

  /** Returns a function that removes the listener. */
  on<Name extends keyof Events>(name: Name, listener: (...args: Events[Name]) => void): () => void {
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  isHeard(name: keyof Events): boolean {
    return Boolean(this.#listeners.get(name)?.size);
  }

  /** Returns whether anything was listening. */
  emit<Name extends keyof Events>(name: Name, ...args: Events[Name]): boolean {
    const listeners = this.#listeners.get(name);
    for (const listener of listeners ?? []) {
      queueMicrotask(() => listeners?.has(listener) && listener(...(args as never)));
    }
    return this.isHeard(name);
  }

  clear(): void {
    this.#listeners.clear();
  }
}
