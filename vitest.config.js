import path from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts', 'fixtures/library/*.test.ts'],
    provide: { flowOptions: { expectationsRoot: path.join(import.meta.dirname, 'expectations/library') } },
    // Only a guard against hangs: tests wait for events, and the machine may be busy.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
