// For `npm run coverage`, which defines `countsFolder` and imports this from every source file: saves the counters
// of this process as it ends.
import { renameSync, writeFileSync } from 'node:fs';

function save() {
  const counts = Object.entries(globalThis.__coverage__ ?? {}).map(([file, { s, f, b }]) => [
    file,
    { s, f, b },
  ]);
  const name = `${countsFolder}/${process.pid}-${Math.random().toString(36).slice(2)}`;
  try {
    writeFileSync(name, JSON.stringify(counts));
    renameSync(name, `${name}.json`);
  } catch {
    // Some tests leave the command no room to write, and then check its exit code.
  }
}

// A process may load several bundles, which share their counters.
if (!globalThis.savesCounts) {
  globalThis.savesCounts = true;
  process.once('exit', save);
  // Vitest ends its workers with a signal, which skips 'exit'.
  if ('__vitest_worker__' in globalThis) process.once('SIGTERM', () => process.exit());
}
