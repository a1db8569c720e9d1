import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'vitest';
import { createProject, root } from '../support/project.js';
import { expectMainJob, pathWith, succeed } from './helpers.js';

test('the executable works alone, with nothing on the PATH', async () => {
  await succeed('npm', ['run', 'build:exe'], root);
  const home = createProject();
  copyFileSync(path.join(root, 'build/validateflow'), home.path('validateflow'));
  await expectMainJob(home.path('validateflow'), {
    PATH: pathWith(home, []),
    XDG_CACHE_HOME: home.path('cache'),
  });
});
