import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { tidyOutput } from '../../src/run/repeats.js';
import { createProject, frames, testFile, wording } from '../support/project.js';

test('a line that differs only in its time is shown once, with its count', () => {
  const critical = (second) => `\n(app:7): CRITICAL **: 10:00:0${second}.000: it broke\n`;
  expect(tidyOutput(`first\n${[1, 2, 3, 4].map(critical).join('')}last\nlast\n`)).toBe(
    'first\n\n(app:7): CRITICAL **: 10:00:01.000: it broke (4 times)\nlast\nlast\n',
  );
});

test('colour codes do not reach a report', async () => {
  const project = createProject({
    'a.validatetest': testFile({ pipeline: `${frames()} ! identity error-after=1 ! fakesink` }),
  });
  const { test: result } = await project.run(['.'], {
    env: { GST_DEBUG: '2', GST_DEBUG_COLOR_MODE: 'unix' },
  });
  expect(result.output).toContain('WARN');
  expect(result.output).not.toContain('\x1b');
});

test('what is said of each pad of a wildcard is said once', async () => {
  const project = createProject({
    'a.validatetest': testFile({
      pipeline: 'audiotestsrc num-buffers=2 ! wavenc ! identity ! identity ! fakesink',
      flows: ['pad="*:src", caps-properties={rate, width}'],
    }),
  });
  const { stdout } = await project.cli(['run', '.']);
  expect(stdout.match(/field "width".*/g)).toEqual([expect.stringMatching(/\(4 times\)$/)]);
  expect(stdout.match(/missing-discont on .*/g)).toEqual([
    expect.stringMatching(/wavenc0:src, .*, \d times/),
  ]);
});

test.for([
  ['decodebin', {}],
  [
    'decodebin3',
    {
      meta: 'handles-states=true',
      actions: ['play', 'wait, message-type=element', 'wait, message-type=element', 'stop'],
    },
  ],
])('a decoder that %s lacks gets an install hint', async ([decoder, parts]) => {
  const pipeline = `filesrc location=clip.mkv ! ${decoder} ! fakesink async=false`;
  const project = createProject({ 'a.validatetest': testFile({ pipeline, ...parts }) });
  execFileSync(
    'gst-launch-1.0',
    `-q ${frames()} ! theoraenc ! matroskamux ! filesink location=clip.mkv`.split(' '),
    {
      cwd: project.dir,
    },
  );
  const { test: result } = await project.run(['--timeout', '10', '.'], {
    env: { GST_PLUGIN_FEATURE_RANK: 'theoradec:0' },
  });
  expect(wording(result)).toMatch(/Nothing decodes video\/x-theora.*theoradec.*plugins-base/);
});
