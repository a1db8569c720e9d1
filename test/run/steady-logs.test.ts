// Logs that must hold from run to run, and from checkout to checkout.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProject, frames, testFile } from '../support/project.js';

/** A project with `clip.mp4`, which holds a video and an audio track. */
function withClip(parts) {
  const project = createProject({ 'a.validatetest': testFile(parts) });
  const pipeline = `${frames(20)} ! x264enc ! mp4mux name=mux ! filesink location=clip.mp4 audiotestsrc num-buffers=80 ! avenc_aac ! mux.`;
  execFileSync('gst-launch-1.0', ['-q', ...pipeline.split(' ')], { cwd: project.dir });
  return project;
}

const padsOf = ({ flows }) => flows.map(({ pad }) => pad);

test('a wildcard in playbin3 holds from run to run, and in another folder', async () => {
  const project = withClip({
    pipeline: 'playbin3 uri=file://$(test_dir)/clip.mp4 video-sink=fakesink audio-sink=fakesink',
    flows: ['pad="*:src", record-buffers=true'],
  });
  const { test: recorded } = await project.run();
  expect(padsOf(recorded)).toEqual(expect.arrayContaining(['conv@video:src', 'conv@audio:src']));
  expect(project.read('a/flow-expectations/log-conv@video-src-expected')).toMatch(/stream=.*[0-9a-f]{64}/);
  const other = createProject();
  cpSync(project.dir, other.dir, { recursive: true });
  const { tests } = await other.run(['--repeat', '3', '.']);
  expect(tests.filter(({ outcome }) => outcome !== 'passed')).toEqual([]);
});

test('an expectation that two pads of a wildcard share still matches', async () => {
  const pipeline = `${frames()} ! fakevideosink name=sink`;
  const project = createProject({ 'a.validatetest': testFile({ pipeline, flows: ['pad=sink:sink'] }) });
  await project.run();
  project.write('a.validatetest', testFile({ pipeline, flows: ['pad="sink:*"'] }));
  const { test: result } = await project.run();
  expect([result.outcome, padsOf(result)]).toEqual(['passed', ['sink:sink']]);
});

test("direction=src finds a demuxer's pads, which *:src does not", async () => {
  const pads = async (option) => {
    const pipeline =
      'filesrc name=file location=$(test_dir)/clip.mp4 ! qtdemux name=demux demux.video_0 ! fakesink name=out';
    return padsOf(
      (await withClip({ pipeline, flows: [`${option}, record-buffers=true`] }).run()).test,
    ).sort();
  };
  expect(await pads('pad="*:*", direction=src')).toEqual(['demux:audio_0', 'demux:video_0', 'file:src']);
  expect(await pads('pad="*:*", direction=sink')).not.toContain('file:src');
  expect(await pads('pad="*:src"')).toEqual(['file:src']);
});

test('a wildcard leaves out a pad that only checkpoints reach', async () => {
  const pipeline = `${frames()} ! fakesink identity name=idle`;
  const parts = {
    pipeline,
    flows: ['pad="*:src"'],
    meta: 'handles-states=true',
    actions: ['checkpoint', 'play'],
  };
  const { test: result } = await createProject({ 'a.validatetest': testFile(parts) }).run();
  expect([result.outcome, padsOf(result)]).toEqual(['skipped', ['src:src', 'capsfilter0:src']]);
});
