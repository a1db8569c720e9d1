import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject, root } from '../support/project.js';

test('the example pipelines match their stored logs', async () => {
  const { tests, code } = await createProject().run(
    [path.join(root, 'fixtures/pipelines'), '--unreferenced', 'fail'],
    { env: { CI: 'true' } },
  );
  expect(tests.map(({ outcome, flows }) => [outcome, flows.length > 0])).toEqual(
    Array(3).fill(['passed', true]),
  );
  expect(code).toBe(0);
});
