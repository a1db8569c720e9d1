import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { createProject, root } from '../support/project.js';
import { expectMainJob, npmInstall, pathWith } from './helpers.js';

test('the last commit installs from its git URL, and works', async () => {
  const consumer = createProject({ 'package.json': '{}' });
  await npmInstall(consumer, [`git+${pathToFileURL(root)}`]);
  await expectMainJob(consumer.path('node_modules/.bin/validateflow'), {
    PATH: pathWith(consumer, ['node']),
  });
});
