import { expect, test } from 'vitest';
import { lineMatcher } from '../../src/expectations/comparison.js';
import { logOf, outcomes, recorded, runAll, video, writeTests } from '../content/helpers.js';

const matches = lineMatcher({ options: { timeTolerance: 0.001 } });

test.each([
  'buffer: checksum=ab, size=3, pts=0:00:01.00#, dur=0:00:00.100000000, flags=discont',
  'buffer: dts=5124095:34:33.70#',
  'buffer: content=a, b, dur=0:00:00.00#',
  'event segment: format=TIME, start=0:00:00.00#, stop=none',
  'event gap: GstEventGap, duration=(guint64)5, timestamp=(guint64)90#;',
  'event segment-done: GstEventSegmentDone, format=(GstFormat)time, position=(gint64)90#;',
  String.raw`event tag: GstTagList-stream, taglist=(taglist)"taglist\,\ duration\=\(guint64\)90#\;";`,
])('a time may differ by the tolerance, and by no more: %s', (line) => {
  const [base, inside, outside] = ['2000000', '3000000', '3000001'].map((digits) =>
    line.replace('#', digits),
  );
  expect([matches(base, inside), matches(inside, base)]).toEqual([true, true]);
  expect([matches(base, outside), matches(outside, base)]).toEqual([false, false]);
});

test.each([
  ['buffer: checksum=ab, pts=0:00:00.000000000', 'buffer: checksum=ac, pts=0:00:00.000000001'],
  ['buffer: size=1, pts=0:00:00.000000000', 'buffer: size=2, pts=0:00:00.000000000'],
  ['buffer: pts=0:00:00.000000000', 'buffer: dts=0:00:00.000000000'],
  ['buffer: pts=0:00:00.000000000', 'buffer: (empty)'],
  ['buffer: content=at=0:00:00.000000000', 'buffer: content=at=0:00:00.000000001'],
  ['event segment: format=TIME, stop=none', 'event segment: format=TIME, stop=0:00:00.000000000'],
  ['event segment: format=BYTES, start=0', 'event segment: format=BYTES, start=1'],
  [
    'event seek: S, format=(GstFormat)bytes, cur=(gint64)0;',
    'event seek: S, format=(GstFormat)bytes, cur=(gint64)1;',
  ],
  [
    'event seek: S, format=(GstFormat)time, stop=(gint64)-1;',
    'event seek: S, format=(GstFormat)time, stop=(gint64)0;',
  ],
  ['CHECKPOINT: t=0:00:00.000000000', 'CHECKPOINT: t=0:00:00.000000001'],
])('all else stays exact: %s', (expected, actual) => {
  expect(matches(expected, actual)).toBe(false);
});

test('a log within its tolerance passes, and neither -u nor accept touches it', async () => {
  const shifted = (offset) => [
    video(`timestamp-offset=${offset}`),
    'buffers-checksum=md5, time-tolerance=0.001',
  ];
  const project = await recorded({ inside: shifted(0), outside: shifted(0) });
  const before = project.read(logOf('inside'));
  writeTests(project, { inside: shifted(1_000_000), outside: shifted(1_000_001) });
  const results = await runAll(project);
  expect(outcomes(results)).toEqual({ inside: 'passed', outside: 'failed' });
  expect(results.outside.findings[0]).toMatch(/^pts \+1.000001 ms on 5 buffers/);
  await project.cli(['accept']);
  expect(outcomes(await runAll(project, ['-u']))).toEqual({ inside: 'passed', outside: 'passed' });
  expect(project.read(logOf('inside'))).toBe(before);
  expect(project.read(logOf('outside'))).toContain('pts=0:00:00.001000001');
});
