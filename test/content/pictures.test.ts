// PNG files and the measures of pictures, against FFmpeg.
import { expect, test } from 'vitest';
import { differenceArea } from '../../src/content/difference-area.js';
import { measurePictures } from '../../src/content/picture-measures.js';
import { blankPicture, rowOf, widenedFor } from '../../src/content/picture.js';
import { decodePng, encodePng } from '../../src/content/png.js';
import { createProject } from '../support/project.js';
import { ffmpeg, ffmpegMeasures } from './helpers.js';

const source = (size) => `-f lavfi -i testsrc=size=${size},format=rgba,noise=alls=9 -frames:v 1`;
const read = (project, name) => decodePng(project.read(name, null));
const samplesOf = (picture) =>
  Buffer.concat(Array.from({ length: picture.height }, (_, y) => rowOf(picture, y)));

test.each([
  ['rgb24 -pred mixed', 'rgba'],
  ['rgb24 -pred avg', 'rgba'],
  ['rgba -pred paeth', 'rgba'],
  ['rgb48be -pred sub', 'rgba64be'],
  ['rgb24 -flags +ildct', 'rgba'],
  ['gray', 'rgba'],
  ['pal8', 'rgba'],
])('reads a PNG file of %s, and writes one that FFmpeg reads alike', async (kind, plain) => {
  const project = createProject();
  ffmpeg(project, `${source('37x21')} -pix_fmt ${kind} a.png`);
  const picture = await read(project, 'a.png');
  project.write('b.png', await encodePng(picture));
  const [theirs, ours] = ['a', 'b'].map((name) =>
    ffmpeg(project, `-i ${name}.png -pix_fmt ${plain} -f rawvideo -`, null),
  );
  expect(samplesOf(widenedFor(picture, { ...picture, channels: 4 })).equals(theirs)).toBe(true);
  expect(ours.equals(theirs)).toBe(true);
});

test('names the damage of a PNG file', async () => {
  const file = await encodePng(blankPicture({ width: 9, height: 9, channels: 3, depth: 8 }));
  await expect(decodePng(file.subarray(0, -5))).rejects.toThrow('it is cut short');
  await expect(decodePng(Buffer.from('text'))).rejects.toThrow('it is not a PNG file');
  await expect(decodePng(Buffer.from(file).fill(7, 45, 46))).rejects.toThrow('its checksum is wrong');
});

test.each([
  ['64x48', 'rgb24', 'gbrp'],
  ['67x45', 'rgb24', 'gbrp'],
  ['321x179', 'rgba', 'gbrp'],
  ['51x37', 'rgb48be', 'gbrp16le'],
])("PSNR and SSIM at %s in %s are FFmpeg's", async (size, format, planar) => {
  const project = createProject();
  ffmpeg(project, `${source(size)} -pix_fmt ${format} a.png`);
  ffmpeg(project, `-i a.png -vf gblur=sigma=0.7,colorchannelmixer=rr=0.9:ba=0 -pix_fmt ${format} b.png`);
  const { psnr, ssim } = measurePictures(await read(project, 'a.png'), await read(project, 'b.png'));
  expect(psnr).toBeCloseTo(ffmpegMeasures(project, 'psnr', 'a.png', 'b.png', planar)[0], 1);
  expect(ssim).toBeCloseTo(ffmpegMeasures(project, 'ssim', 'a.png', 'b.png', planar)[0], 4);
  expect(ssim).toBeLessThan(0.99);
});

function changed(shape, ...samples) {
  const picture = blankPicture({ depth: 8, ...shape });
  for (const [x, y, channel, value] of samples)
    picture.bytes[y * picture.stride + x * shape.channels + channel] = value;
  return picture;
}

test.each([
  ['the last pixel of an odd size', { width: 9, height: 9, channels: 3 }, [8, 8, 2, 1]],
  ['alpha alone', { width: 16, height: 16, channels: 4 }, [3, 3, 3, 1]],
  ['a picture smaller than a window', { width: 3, height: 1, channels: 3 }, [1, 0, 0, 1]],
])('the least change in %s counts', (_, shape, sample) => {
  expect(measurePictures(changed(shape), changed(shape))).toEqual({ psnr: Infinity, ssim: 1 });
  const { psnr, ssim } = measurePictures(changed(shape), changed(shape, sample));
  expect([Number.isFinite(psnr), ssim > 0 && ssim <= 1]).toEqual([true, true]);
});

test('the area of a difference leaves faint noise out', () => {
  const shape = { width: 40, height: 30, channels: 3 };
  const strong = [
    [5, 7, 0, 200],
    [9, 8, 1, 90],
  ];
  const area = { x: [5, 9], y: [7, 8] };
  expect(differenceArea(changed(shape), changed(shape, ...strong))).toEqual({
    ...area,
    hasNoiseOutside: false,
  });
  expect(differenceArea(changed(shape), changed(shape, ...strong, [39, 29, 0, 2]))).toEqual({
    ...area,
    hasNoiseOutside: true,
  });
});
