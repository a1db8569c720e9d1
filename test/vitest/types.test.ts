import path from 'node:path';
import { expect, test } from 'vitest';
import { userProject } from '../streams/user-project.js';
import { root } from '../support/project.js';

test('the types of the fixture and the matcher compile against those of Vitest', async () => {
  const project = userProject({
    'a.test.ts': `import { test } from 'validateflow/vitest';
      import { expect } from 'vitest';
      test('typed', async ({ flow }) => {
        const matched: Promise<void> = expect(flow).toMatchFlow();
        await matched;
        // @ts-expect-error
        expect(flow).toMatchFlow(1);
        // @ts-expect-error
        flow.point(1);
      });`,
  });
  project.link('@types');
  // Without --skipLibCheck, which would hide a clash between our declarations and Vitest's.
  const options = '--noEmit --strict --module nodenext --target esnext --types node a.test.ts';
  const { all } = await project.node([
    path.join(root, 'node_modules/typescript/bin/tsc'),
    ...options.split(' '),
  ]);
  const errors = all.split('\n').filter((line) => /^\S/.test(line));
  expect(errors.filter((line) => !/^\.\..*node_modules/.test(line))).toEqual([]);
});
