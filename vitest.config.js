import path from 'node:path';
import { defineConfig } from 'vitest/config';
import { vectorCode } from './scripts/vector-code.js';

const corpus = 'test/corpus.test.ts';

export default defineConfig({
  define: vectorCode,
  test: {
    provide: { flowOptions: { expectationsRoot: path.join(import.meta.dirname, 'expectations/library') } },
    // Only a guard against hangs: tests wait for events, and the machine may be busy.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The corpus has the machine to itself, since some of its tests play in real time.
    projects: [
      {
        extends: true,
        test: {
          name: 'own',
          include: ['test/**/*.test.ts', 'fixtures/library/*.test.ts'],
          exclude: [corpus],
        },
      },
      { extends: true, test: { name: 'corpus', include: [corpus], sequence: { groupOrder: 1 } } },
    ],
  },
});
