// Most of a test's code runs a few thousand times. The V8 of Node 20 optimizes it even so, which takes a quarter of
// Node's CPU time from the pipeline and never pays back. Code that runs for each buffer still gets there at once.
const budgets = { usual: 67_584, raised: 1_000_000 };

function setBudget(bytes: number): void {
  process.getBuiltinModule('node:v8').setFlagsFromString(`--interrupt-budget=${bytes}`);
}

let isRaised = false;

/**
 * For a process of ours, just before it runs a test. While a flag is changed V8 refuses cached code, that of Node's own
 * modules too. So those must be loaded by now, and the flag is put back before our own cache is written.
 */
export function optimizeLater(): void {
  if (isRaised || !process.versions.v8.startsWith('11.3.')) return;
  isRaised = true;
  process.getBuiltinModule('node:child_process');
  setBudget(budgets.raised);
  process.prependOnceListener('exit', () => setBudget(budgets.usual));
}
