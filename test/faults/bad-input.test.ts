import { expect, test } from 'vitest';
import { mayMount, withoutGStreamer } from '../support/mounts.js';
import { command, createProject, frames, start, testFile } from '../support/project.js';

const stackFrame = /^\s+at .*:\d+/m;
const flows = ['pad=sink:sink'];
const withAction = (action) => testFile({ flows, actions: [action] });
const withPipeline = (pipeline) => testFile({ pipeline, flows });

// `marker` is text of the line that the message must point to.
test.each([
  ['a syntax error', withAction('seek, start 1.0'), 'start 1.0', ['"1.0"', 'name=value']],
  [
    'an undefined variable',
    withAction('checkpoint, text="$(test_dri)"'),
    'test_dri',
    ['test_dri', 'test_dir'],
  ],
  ['an unknown action', withAction('seeek, start=0.0'), 'seeek', ['"seeek"', '"seek"']],
  [
    'an unknown flow option',
    testFile({ flows: ['pad=sink:sink, buffer-checksum=true'] }),
    'buffer-checksum',
    ['"buffer-checksum"', '"buffers-checksum"'],
  ],
  [
    'a missing element',
    withPipeline(`${frames()} ! avenc_absent ! fakesink name=sink`),
    'avenc_absent',
    ['avenc_absent', 'libav'],
  ],
  [
    'an unknown property',
    withPipeline(`${frames(3, 'patern=ball')} ! fakesink name=sink`),
    'patern',
    ['patern'],
  ],
  [
    'a pad that never appeared',
    testFile({ flows: ['pad=snik:sink'] }),
    'snik',
    ['snik:sink', 'sink:sink', 'src:src'],
  ],
])('%s gets one message with file, line, value and fix', async (_, text, marker, words) => {
  const project = createProject({ 'bad.validatetest': text });
  const line = text.split('\n').findIndex((content) => content.includes(marker)) + 1;
  const { code, all } = await project.cli(['run', 'bad.validatetest']);
  expect(code).toBe(18);
  for (const word of [`bad.validatetest:${line}`, ...words]) expect(all).toContain(word);
  expect(all).not.toMatch(stackFrame);

  const { test } = await project.run();
  const reasons = [...test.messages, ...test.issues].filter(({ level }) => /error|critical/.test(level));
  expect(reasons).toMatchObject([{ location: { line } }]);
  expect(project.list().filter((file) => file.endsWith('-expected'))).toEqual([]);
});

test.runIf(mayMount)('a missing GStreamer gets the command that installs it', async () => {
  const project = createProject({ 'a.validatetest': testFile({ flows }) });
  const [wrapper, ...args] = withoutGStreamer();
  const options = { cwd: project.dir, env: project.environment() };
  const { code, all } = await start(wrapper, [...args, process.execPath, command, 'run', '.'], options).done;
  expect(code).toBe(18);
  expect(all).toMatch(/GStreamer[^]*install.*gstreamer/);
  expect(all).not.toMatch(stackFrame);
});
