import { defineConfig } from 'vitest/config';

// These install from the npm registry, so `npm test` leaves them to `npm run test:install`.
export default defineConfig({
  test: {
    include: ['test/install/*.slow.ts'],
    // Packing and building all write to `dist`.
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
