// The entry point `validateflow/vitest`. Users rely on every export, so none may change.
import { expect } from 'vitest';
import { toMatchFlow } from './matcher.js';

expect.extend({ toMatchFlow });

export { test, type FlowFixtureOptions, type FlowFixtures } from './fixture.js';
export { registerTestFiles, type TestFileOptions } from './register-test-files.js';
// Keeps the matcher's type in the emitted declarations.
export type {} from './matcher.js';
