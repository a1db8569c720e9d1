import { expect, test } from 'vitest';
import { createProject, wording } from '../../support/project.js';
import { testClip, timelineTest } from './helpers.js';

test('a slow sink that does not wait for the clock gets every frame after a cut', async () => {
  // It is still reporting on one clip's frames when the next clip has started.
  const slowSink = ['--videosink', 'identity sleep-time=30000 ! fakevideosink sync=false name=slow'];
  const clips = [0, 1, 2].map((start) => testClip(`clip${start}`, `start=${start}.0`));
  const project = createProject({
    'a.validatetest': timelineTest({
      args: slowSink,
      meta: ['handles-states=true'],
      flows: ['pad=slow:sink, record-buffers=true'],
      actions: [...clips, 'play'],
    }),
  });
  const { test } = await project.run();
  expect(test.outcome, wording(test)).toBe('skipped');
  const log = project.read('a/flow-expectations/log-slow-sink-expected');
  expect(log.match(/^buffer.*dur=0:00:00.100000000/gm)).toHaveLength(30);
});

test("the seek that starts a clip reaches timecodestamper after the clip's first frame, never beside it", async () => {
  const project = createProject({
    'a.validatetest': timelineTest({
      // A mixer would keep the seek back until it has a frame.
      tracks: ['--track-types', 'video', '--disable-mixing'],
      meta: ['handles-states=true'],
      flows: ['pad=timecodestamper0:src, record-buffers=true, logged-event-types={flush-stop}'],
      actions: [
        'add-clip, name=clip, asset-id="time-overlay,framerate=10/1", type=GESSourceClip, inpoint=f20, duration=f2',
        'play',
      ],
    }),
  });
  const { test } = await project.run();
  expect(test.outcome, wording(test)).toBe('skipped');
  const log = project.read('a/flow-expectations/log-timecodestamper0-src-expected');
  expect(log).toMatch(
    /^buffer: pts=0:00:00.000000000[^]*^event flush-stop.*\nbuffer: pts=0:00:02.000000000/m,
  );
});
