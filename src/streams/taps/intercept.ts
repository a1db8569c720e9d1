// Taps work in place, on the one object they watch. No prototype changes, so other streams pay nothing.

type Method = (...args: unknown[]) => unknown;

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[name] === 'function';
}

/** Replaces a method of one object. `wrap` is given the method as it was, bound to that object. */
export function intercept(target: object, name: PropertyKey, wrap: (original: Method) => Method): void {
  const original = (target as Record<PropertyKey, Method>)[name]!.bind(target);
  Object.defineProperty(target, name, { value: wrap(original), writable: true, configurable: true });
}

/** Tells `observe` of each call of a method, before the method runs. */
export function beforeEachCall(
  target: object,
  name: PropertyKey,
  observe: (first: unknown, second: unknown) => void,
): void {
  intercept(target, name, (original) => (...args) => {
    observe(args[0], args[1]);
    return original(...args);
  });
}

/** Returns a function that says whether the method is running. */
export function trackCalls(target: object, name: PropertyKey): () => boolean {
  let depth = 0;
  intercept(target, name, (original) => (...args) => {
    depth++;
    try {
      return original(...args);
    } finally {
      depth--;
    }
  });
  return () => depth > 0;
}

/** The key of a member that a package keeps under a symbol which it does not export. */
export function privateKey(target: object | null, description: string): symbol | undefined {
  if (target === null) return undefined;
  const own = Object.getOwnPropertySymbols(target).find((key) => key.description === description);
  return own ?? privateKey(Object.getPrototypeOf(target) as object | null, description);
}

export function privateMember<Value>(target: object | undefined, description: string): Value | undefined {
  const key = privateKey(target ?? null, description);
  return key && (target as Record<symbol, Value>)[key];
}
