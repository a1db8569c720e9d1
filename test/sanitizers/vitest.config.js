import { defineConfig } from 'vitest/config';

// These run the corpus several times over, so `npm test` leaves them to `npm run test:sanitizers`.
export default defineConfig({
  test: { include: ['test/sanitizers/*.slow.ts'], testTimeout: 1_200_000, hookTimeout: 300_000 },
});
