// Mocha sets the exit code itself, and with --parallel runs a file in a process whose exit code nobody reads.

interface MochaSuite {
  readonly parent?: MochaSuite;
  afterAll(title: string, hook: () => void): void;
}

type AddHook = (hook: (this: { test?: { parent?: MochaSuite } }) => void) => void;

const rootOf = (suite: MochaSuite): MochaSuite => (suite.parent ? rootOf(suite.parent) : suite);

/** Runs `check` after all tests and hooks, as a hook that may fail. Nothing outside Mocha. */
export function afterMochaRun(check: () => void): void {
  const { specify, after, suiteTeardown } = globalThis as object as Partial<Record<string, AddHook>>;
  const addHook = suiteTeardown ?? (specify && after);
  // This hook belongs to whichever suite is being defined, and may come before one that verifies.
  addHook?.(function () {
    if (this.test?.parent) rootOf(this.test.parent).afterAll('validateflow', check);
  });
}
