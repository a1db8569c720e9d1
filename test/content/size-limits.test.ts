// The limits on the size of references, just inside and just outside.
import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MediaRecording } from '../../src/content/media-recording.js';
import { createProject, wording } from '../support/project.js';
import { mediaOf, runAll, writeTests } from './helpers.js';

const refusal = 'grew past the limit of 1 GiB or 100000 frames';

const mebibytesOfSound = (count) =>
  `audiotestsrc wave=silence num-buffers=${count} samplesperbuffer=262144 ! audio/x-raw,format=S16LE,channels=2`;

// Noise does not compress, so each of these takes 5.93 MiB as a PNG file too.
const framesOfNoise = (count) =>
  `filesrc location=/dev/urandom blocksize=${1920 * 1080 * 3} num-buffers=${count} ! rawvideoparse format=rgb width=1920 height=1080`;

async function record(source) {
  const project = createProject();
  writeTests(project, { a: [source, 'reference-media=true'] });
  return { project, result: (await runAll(project)).a };
}

test.each([
  ['sound', mebibytesOfSound(1024)],
  ['pictures', framesOfNoise(172)],
])('%s up to 1 GiB can be a reference', async (_, source) => {
  const { project, result } = await record(source);
  expect(result.outcome).toBe('skipped');
  const folder = mediaOf('a');
  const sizes = project.list(folder).map((file) => statSync(project.path(`${folder}/${file}`)).size);
  expect(sizes.reduce((sum, size) => sum + size, 0) / 2 ** 30).toBeCloseTo(1, 2);
});

test.each([
  ['sound', mebibytesOfSound(1025)],
  ['pictures', framesOfNoise(173)],
])('more than 1 GiB of %s is refused, and nothing is stored', async (_, source) => {
  const { project, result } = await record(source);
  expect(result.outcome).toBe('error');
  expect(wording(result)).toContain(refusal);
  expect(project.list().filter((file) => file.startsWith('a/'))).toEqual([]);
});

// Not through the command, which takes over a minute to store so many files.
test('a recording takes 100,000 frames, and no more', () => {
  const recording = new MediaRecording(createProject().path('media'), 'sink:sink');
  const pixel = { width: 1, height: 1, channels: 3, depth: 8, stride: 3, bytes: new Uint8Array(3) };
  for (let number = 0; number < 100_000; number++) recording.frame(pixel, number, null);
  expect(() => recording.frame(pixel, 100_000, null)).toThrow(refusal);
});
