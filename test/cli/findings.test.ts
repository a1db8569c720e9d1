// Each kind of finding, from a real pipeline that was changed to cause it.
import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject, frames, testFile } from '../support/project.js';

/** Records the first test, then runs the second against its expectations. */
async function afterChange(before, after, flow = 'pad=sink:sink, buffers-checksum=sha1') {
  const file = (definition) =>
    testFile({ flows: [flow], ...(typeof definition === 'string' ? { pipeline: definition } : definition) });
  const project = createProject({ 'a.validatetest': file(before) });
  expect((await project.run()).test.outcome).toBe('skipped');
  project.write('a.validatetest', file(after));
  const { code, test: result } = await project.run();
  expect([code, result.outcome]).toEqual([18, 'failed']);
  return {
    project,
    result,
    findings: result.flows.at(-1).explanation.findings.map(({ message }) => message),
  };
}

const video = (source = 'pattern=ball', middle = 'identity') =>
  `${frames(20, source)} ! ${middle} ! fakesink name=sink`;
const audio = (properties) =>
  `audiotestsrc num-buffers=20 samplesperbuffer=800 ${properties} ! audio/x-raw,format=S16LE,rate=8000,channels=1 ! fakesink name=sink`;

/** Pushes one small buffer for each number, stamped with it in seconds. */
const pushes = (...items) => ({
  pipeline: 'appsrc name=src format=time ! fakesink name=sink async=false',
  actions: [
    ...items.map((item) =>
      typeof item === 'string'
        ? `checkpoint, text="${item}"`
        : `appsrc-push, target-element-name=src, fill-mode=zero, size=${item + 1}, pts=${item}.0, duration=1.0`,
    ),
    'appsrc-eos, target-element-name=src',
  ],
});

test.each([
  [
    'a timestamp offset',
    video('pattern=smpte100'),
    video('pattern=smpte100 timestamp-offset=1000000'),
    /^pts \+1 ms on 20 buffers, from line 4/,
  ],
  [
    'another pattern',
    video('pattern=red'),
    video('pattern=blue'),
    /^content differs in 20 buffers, first at 0:00:00.000; timing unchanged$/,
  ],
  ['another tone', audio('freq=440'), audio('freq=441'), /^content differs in 20 buffers/],
  [
    'other caps',
    video(),
    video().replace('width=64', 'width=96'),
    /^caps: width 64 -> 96; content differs in 20/,
  ],
  [
    'another frame rate',
    video(),
    video().replace('10/1', '25/1'),
    /^caps: framerate 10\/1 -> 25\/1; pts changed by/,
  ],
  [
    'another title',
    video('', 'taginject tags="title=One,artist=Us"'),
    video('', 'taginject tags="title=Two,artist=Us"'),
    /^tag: title changed from One to Two$/,
  ],
  ['a new tag', video(), video('pattern=ball', 'taginject tags="title=One"'), /^extra tag event, at line 4$/],
  [
    'a meta that is gone',
    video('', 'timecodestamper'),
    video('', 'identity'),
    /^meta GstVideoTimeCodeMeta gone from all buffers$/,
  ],
  [
    'an early end',
    video(),
    video('pattern=ball', 'identity eos-after=16'),
    /^5 buffers missing at the end, first at 0:00:01.500$/,
  ],
  [
    'buffers lost after a checkpoint',
    pushes(0, 1, 'seek', 2, 3, 4, 5, 6),
    pushes(0, 1, 'seek', 2, 6),
    /^3 buffers missing after CHECKPOINT "seek", first at 0:00:03.000$/,
  ],
  [
    'buffers sent twice',
    pushes(0, 1, 2, 3),
    pushes(0, 1, 1, 2, 3, 3),
    /^2 buffers duplicated, first at 0:00:01.000$/,
  ],
  ['buffers swapped', pushes(0, 1, 2, 3), pushes(0, 2, 1, 3), /^2 buffers swapped, first at 0:00:01.000$/],
])('%s gives one finding', async (_, before, after, finding) => {
  expect((await afterChange(before, after)).findings).toEqual([expect.stringMatching(finding)]);
});

test.each(['record-buffers=true', 'buffers-checksum=sha1', 'buffers-checksum=as-id'])(
  'buffers dropped by chance give one finding, with %s',
  async (option) => {
    const dropping = (chance) =>
      `${frames(300, 'pattern=snow')} ! identity drop-probability=${chance} ! fakesink name=sink`;
    const { project, result, findings } = await afterChange(
      dropping(0),
      dropping(0.2),
      `pad=sink:sink, ${option}`,
    );
    const arrived = project
      .read(path.relative(project.dir, result.flows[0].actualFile))
      .match(/^buffer: /gm).length;
    expect(findings).toEqual([expect.stringMatching(`^${300 - arrived} buffers missing, first at `)]);
  },
);

test('with pad=*:src on a chain of five, a change to the third names the third', async () => {
  const chain = (direction) =>
    'videotestsrc name=first num-buffers=3 ! capsfilter name=second caps=video/x-raw,format=I420,width=64,height=48' +
    ` ! videoflip name=third video-direction=${direction} ! identity name=fourth ! fakesink name=fifth`;
  const { project, result } = await afterChange(
    chain('vert'),
    chain('horiz'),
    'pad=*:src, buffers-checksum=sha1',
  );
  expect(result.suspect).toBe('third');
  expect(result.flows.map(({ pad, status }) => `${pad} ${status}`)).toEqual([
    'first:src matched',
    'second:src matched',
    'third:src mismatched',
    'fourth:src mismatched',
  ]);
  expect((await project.cli(['run', '.'])).stdout).toContain('The change starts in third');
});
