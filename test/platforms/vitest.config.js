import { defineConfig } from 'vitest/config';

// These need what `npm run test:platforms` installs, so `npm test` leaves them out.
export default defineConfig({
  test: { include: ['test/platforms/*.slow.ts'], testTimeout: 900_000, hookTimeout: 600_000 },
});
