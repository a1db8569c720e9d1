import { renameSync, symlinkSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createProject, frames, testFile } from '../support/project.js';

test('--watch follows a linked folder, an included file outside it, and a save by rename', async () => {
  const pattern = (name) => `set-globals, pattern=${name}\n`;
  const project = createProject({
    'common/pattern.meta': pattern('red'),
    '.real/a.validatetest': `include, location="../common/pattern.meta"\n${testFile({
      pipeline: `${frames(1, 'pattern=$(pattern)')} ! fakesink name=sink`,
      flows: ['pad=sink:sink, buffers-checksum=true'],
    })}`,
  });
  symlinkSync('.real', project.path('tests'));
  const { child, output, done } = project.start(['run', 'tests', '--watch', '--logs-dir', 'tests/logs']);
  onTestFinished(() => void child.kill());
  const runs = () => output.stdout.match(/^\d+ \w+(?= in )/gm);
  const waitsAfter = (...summaries) =>
    vi.waitFor(
      () => {
        expect(output.stderr.match(/Watching/g)).toHaveLength(summaries.length);
        expect(runs()).toEqual(summaries);
      },
      { timeout: 60_000 },
    );
  // Neither the new expectation nor the logs start a run of their own.
  await waitsAfter('1 skipped');
  project.write('common/.saved', pattern('blue'));
  renameSync(project.path('common/.saved'), project.path('common/pattern.meta'));
  await waitsAfter('1 skipped', '1 failed');
  expect((await project.cli(['accept', '--logs-dir', 'tests/logs'])).code).toBe(0);
  await waitsAfter('1 skipped', '1 failed', '1 passed');
  child.kill('SIGINT');
  expect((await done).code).toBe(130);
});
