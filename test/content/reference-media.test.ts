// Reference media and their limits, on real pipelines.
import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { probe } from '../support/media.js';
import { createProject, wording } from '../support/project.js';
import {
  ffmpeg,
  ffmpegMeasures,
  jpeg,
  logOf,
  mediaOf,
  outcomes,
  recorded,
  runAll,
  tone,
  video,
  writeTests,
} from './helpers.js';

const exact = 'reference-media=true';
const filesOf = (project, name) =>
  Object.fromEntries(project.list(name).map((file) => [file, project.read(`${name}/${file}`, 'base64')]));
const each = (names, test) => Object.fromEntries(names.map((name) => [name, test]));

test('PNG files hold the frames, and WAV files the samples, of every format', async () => {
  const pictures = { RGB: 'rgb24', BGRx: 'bgr0', ARGB: 'argb', GRAY8: 'gray', RGBA64_LE: 'rgba64le' };
  const sounds = {
    S8: 's8',
    U8: 'u8',
    S16BE: 's16be',
    U16LE: 'u16le',
    S24LE: 's24le',
    U32BE: 'u32be',
    F32LE: 'f32le',
    F64BE: 'f64be',
  };
  const saved = (source, name) => [
    `${source} ! tee name=t ! queue ! filesink location=${name}.raw t. ! queue`,
    exact,
  ];
  const converted = (caps) => [
    `filesrc location=S16BE.wav ! wavparse ! audioconvert ! audio/x-raw,${caps}`,
    exact,
  ];
  const project = createProject();
  ffmpeg(project, '-f lavfi -i aevalsrc=sin(t*999)|cos(t*77):s=8000:d=0.2 S16BE.wav');
  await recorded(
    Object.fromEntries([
      ...Object.keys(pictures).map((name) => [
        name,
        saved(
          video('pattern=ball foreground-color=0x80ff4020', {
            count: 2,
            caps: `format=${name},width=20,height=9`,
          }),
          name,
        ),
      ]),
      ...Object.keys(sounds).map((name) => [
        name,
        saved(`${tone()} ! audioconvert ! audio/x-raw,format=${name}`, name),
      ]),
      ['planar', converted('format=S16LE,layout=non-interleaved')],
      ['padded', converted('format=S24_32BE')],
    ]),
    project,
  );
  const same = (ours, theirs, output) =>
    expect(
      ffmpeg(project, `${ours} ${output} -`, null).equals(ffmpeg(project, `${theirs} ${output} -`, null)),
      ours,
    ).toBe(true);
  for (const [name, format] of Object.entries(pictures)) {
    const plain = name.includes('64') ? format : 'rgba';
    same(
      `-i ${mediaOf(name)}/frame-%06d.png`,
      `-f rawvideo -pix_fmt ${format} -s 20x9 -i ${name}.raw`,
      `-pix_fmt ${plain} -f rawvideo`,
    );
  }
  for (const [name, format] of Object.entries(sounds))
    same(`-i ${mediaOf(name)}/sound.wav`, `-f ${format} -ar 8000 -ac 2 -i ${name}.raw`, '-f f64le');
  for (const name of ['planar', 'padded']) same(`-i ${mediaOf(name)}/sound.wav`, '-i S16BE.wav', '-f f64le');
  expect(new Set(Object.values(outcomes(await runAll(project))))).toEqual(new Set(['passed']));
});

test("the measures of a run are FFmpeg's, on several formats and odd sizes", async () => {
  const formats = { I420: '67x45', NV12: '64x48', YUY2: '50x37', I422_10LE: '51x37' };
  const tests = (quality) =>
    Object.fromEntries(
      Object.entries(formats).map(([format, size]) => {
        const source = video('pattern=smpte', {
          count: 2,
          caps: `format=I420,width=${size.replace('x', ',height=')}`,
        });
        return [
          format,
          [
            `${jpeg(quality, source)} ! videoconvert ! video/x-raw,format=${format}`,
            'min-psnr=60, min-ssim=0.9999',
          ],
        ];
      }),
    );
  const project = await recorded(tests(95));
  writeTests(project, tests(40));
  for (const [name, { flow }] of Object.entries(await runAll(project))) {
    const folders = [flow.expectationFile, flow.actualFile].map(
      (file) => `${path.resolve(project.dir, file)}.media/frame-%06d.png`,
    );
    for (const [index, filter, within] of [
      [0, 'psnr', 0.1],
      [1, 'ssim', 0.005],
    ]) {
      const theirs = ffmpegMeasures(project, filter, ...folders);
      const distances = flow.media.measures[index].points.map(([frame, value]) =>
        Math.abs(value - theirs[frame]),
      );
      expect(distances, `${name} ${filter}`).toHaveLength(2);
      expect(Math.max(...distances), `${name} ${filter}`).toBeLessThan(within);
    }
  }
});

test('each limit holds just inside, and fails just outside', async () => {
  const sources = { psnr: jpeg, ssim: jpeg, snr: (quality) => tone(`volume=${0.5 + quality / 1e5}`) };
  const names = Object.keys(sources);
  const tests = (quality, limitOf) =>
    Object.fromEntries(
      names.flatMap((name) =>
        ['in', 'out'].map((side) => [
          `${name}-${side}`,
          [sources[name](quality), `buffers-checksum=md5, stream-checksum=md5, ${limitOf(name, side)}`],
        ]),
      ),
    );
  const project = await recorded(tests(90, () => exact));
  writeTests(
    project,
    tests(70, () => exact),
  );
  const measured = await runAll(project);
  const valueOf = (name) =>
    measured[`${name}-in`].flow.media.measures.find((measure) => measure.name === name.toUpperCase()).value;
  expect(measured['psnr-in'].findings[0]).toMatch(/^frame 0 at 0:00:00.000: not identical, PSNR/);

  writeTests(
    project,
    tests(70, (name, side) => `min-${name}=${valueOf(name) + (side === 'in' ? -1e-6 : 1e-6)}`),
  );
  const results = await runAll(project);
  for (const name of names) {
    expect([results[`${name}-in`].outcome, results[`${name}-out`].outcome], name).toEqual([
      'passed',
      'failed',
    ]);
    expect(results[`${name}-out`].findings.join()).toMatch(
      new RegExp(`${name.toUpperCase()} [\\d.]+( dB)?, below`),
    );
  }

  // Rewriting leaves alone what is within its limit, so that small changes cannot add up.
  const [inside, outside] = ['psnr-in', 'psnr-out'].map((name) => filesOf(project, name));
  expect(outcomes(await runAll(project, ['-u', '--filter', 'psnr']))).toEqual({
    'psnr-in': 'passed',
    'psnr-out': 'skipped',
  });
  expect(filesOf(project, 'psnr-in')).toEqual(inside);
  expect(filesOf(project, 'psnr-out')).not.toEqual(outside);
});

test('the measures are the same where WebAssembly is switched off', async () => {
  const project = await recorded({ a: [jpeg(90), 'min-psnr=1'] });
  writeTests(project, { a: [jpeg(40), 'min-psnr=1'] });
  const figures = async (env) =>
    (await runAll(project, [], { env })).a.flow.media.measures.map(({ value }) => value);
  const [psnr, ssim] = await figures({});
  expect(await figures({ NODE_OPTIONS: '--jitless' })).toEqual([psnr, expect.closeTo(ssim, 6)]);
});

test('a finding names the frame, the count and the place', async () => {
  const [width, height] = [64, 48];
  const frames = Buffer.alloc(width * height * 20, 100);
  const source = `filesrc location=frames ! rawvideoparse format=gray8 width=${width} height=${height} framerate=10/1`;
  const project = await recorded(
    { a: [source, 'min-psnr=40'], every: [source, 'min-psnr=40, reference-every=7'] },
    createProject({ frames }),
  );
  for (const frame of [12, 13, 14])
    for (let y = 0; y < 16; y++)
      frames.fill(130, (frame * height + y) * width + 32, (frame * height + y + 1) * width);
  project.write('frames', frames);
  const { a, every } = await runAll(project);
  expect(a.findings).toEqual([
    'frame 12 at 0:00:01.200: PSNR 26.4 dB, below 40; 3 of 20 frames fail; the difference lies in x 32-63, y 0-15',
  ]);
  expect(project.list(mediaOf('every'))).toEqual([
    'frame-000000.png',
    'frame-000007.png',
    'frame-000014.png',
  ]);
  expect(every.findings[0]).toMatch(/^frame 14 at 0:00:01.400: .*; 1 of 3 frames fails;/);
});

test('another count or size, and a missing or damaged reference, fail under the loosest limit', async () => {
  const loose = 'min-psnr=1, min-snr=1, logged-event-types={eos}';
  const project = await recorded({
    ...each(
      ['fewer', 'more', 'size', 'missing', 'gone', 'damaged', 'pointer', 'surplus', 'kind'],
      [video(), loose],
    ),
    ...each(['shorter', 'rate', 'cut'], [tone(), loose]),
  });
  writeTests(project, {
    fewer: [video('', { count: 4 }), loose],
    more: [video('', { count: 6 }), loose],
    size: [video('', { caps: 'format=I420,width=64,height=50' }), loose],
    kind: [tone(), loose],
    shorter: [tone().replace('10', '9'), loose],
    rate: [tone().replace('8000', '16000'), loose],
  });
  const frame = (name, number) => `${mediaOf(name)}/frame-00000${number}.png`;
  rmSync(project.path(frame('missing', 4)));
  rmSync(project.path(mediaOf('gone')), { recursive: true });
  project.write(frame('damaged', 1), project.read(frame('damaged', 1), null).fill(0, 60, 64));
  project.write(frame('pointer', 0), 'version https://git-lfs.github.com/spec/v1\n');
  project.write(frame('surplus', 5), project.read(frame('surplus', 4), null));
  project.write(
    `${mediaOf('cut')}/sound.wav`,
    project.read(`${mediaOf('cut')}/sound.wav`, null).subarray(0, -1),
  );
  const results = await runAll(project);
  const said = Object.fromEntries(
    Object.entries(results).map(([name, { outcome, findings }]) => [
      name,
      `${outcome}: ${findings.join('\n')}`,
    ]),
  );
  const failed = (pattern) => expect.stringMatching(new RegExp(`^failed: ${pattern}$`));
  expect(said).toEqual({
    fewer: 'failed: 4 frames instead of 5',
    more: 'failed: 6 frames instead of 5',
    size: failed('frame 0 at .*: 64x50, but its reference is 64x48; another size in 5 of 5 frames'),
    missing: failed('the reference .*frame-000004.png is missing; .*'),
    gone: failed('the reference .* is missing \\(and 4 more .*'),
    damaged: failed('the reference .*frame-000001.png is damaged: its checksum is wrong; .*'),
    pointer: failed('.* is a Git LFS pointer; run git lfs pull'),
    surplus: failed('this run has nothing for the reference .*frame-000005.png'),
    kind: 'failed: the pad carries sound, but its reference media are pictures',
    shorter: failed('the sound has 7200 samples instead of 8000: it is 100 ms shorter'),
    rate: failed('the sound has 2 channels at 16000 Hz, but its reference has 2 channels at 8000 Hz'),
    cut: failed('the reference .*sound.wav is damaged: it is cut short; .*'),
  });

  expect((await project.cli(['review'])).stdout).toContain('is damaged: its checksum is wrong');
  expect((await project.cli(['accept'])).code).toBe(0);
  expect(new Set(Object.values(outcomes(await runAll(project))))).toEqual(new Set(['passed']));
  expect([project.list(mediaOf('fewer')).length, project.list(mediaOf('kind'))]).toEqual([4, ['sound.wav']]);
});

test('without a limit, a change that RGB does not show fails too', async () => {
  const source = 'filesrc location=frame ! rawvideoparse format=i420 width=8 height=8';
  const frame = (luma) => Buffer.alloc(96, 128).fill(luma, 0, 64);
  const project = await recorded({ a: [source, exact] }, createProject({ frame: frame(250) }));
  project.write('frame', frame(255));
  expect((await runAll(project)).a.findings).toEqual([
    expect.stringMatching(/^the frames are not identical, though/),
  ]);
});

test('what cannot be checked is an error, and nothing is stored', async () => {
  const project = createProject();
  const cases = {
    encoded: [`${video()} ! jpegenc`, 'min-psnr=40', /carries image\/jpeg. Decode it first/],
    bytes: ['fakesrc num-buffers=1 sizetype=fixed', exact, /carries bytes without caps. Decode it first/],
    snr: [video(), 'min-snr=60', /min-snr is for sound/],
    psnr: [tone(), 'min-psnr=40', /are for pictures/],
    nothing: [video('', { count: 0 }), exact, /No frame or sample passed/],
    tiled: [
      video('', { caps: 'format=NV12_4L4,width=64,height=48' }),
      exact,
      /NV12_4L4 cannot be read row by row/,
    ],
    zero: [video(), 'min-ssim=0', /min-ssim=0 is not valid/],
    percent: [video(), 'min-ssim=98', /at most 1/],
    off: [video(), 'min-psnr=40, reference-media=false', /reference-media is false/],
    every: [video(), 'reference-every=2', /Add reference-media=true/],
    visible: [video(), 'checksum-content=visible', /Add buffers-checksum/],
  };
  writeTests(
    project,
    Object.fromEntries(Object.entries(cases).map(([name, parts]) => [name, parts.slice(0, 2)])),
  );
  for (const [name, result] of Object.entries(await runAll(project))) {
    expect(wording(result), name).toMatch(cases[name][2]);
    expect(result.outcome, name).toBe('error');
  }
  expect(project.list().filter((file) => /expect|\.tmp|\.media/.test(file))).toEqual([]);
});

test('the spare bits of packed formats do not count, and each field of alternate video is a frame', async () => {
  const packed = (format) => [video('', { caps: `format=${format},width=51,height=37` }), exact];
  const fields = `${video()} ! interlace field-pattern=2:2 ! video/x-raw(format:Interlaced),interlace-mode=alternate`;
  const project = await recorded({ YUY2: packed('YUY2'), IYU1: packed('IYU1'), fields: [fields, exact] });
  // This makes glibc fill new memory with another byte.
  const results = await runAll(project, [], { env: { MALLOC_PERTURB_: '77' } });
  expect(outcomes(results)).toEqual({ YUY2: 'passed', IYU1: 'passed', fields: 'passed' });
  expect(probe(project, `${mediaOf('fields')}/frame-000009.png`).streams).toMatchObject([
    { width: 64, height: 24 },
  ]);
});

test('a ghost pad and the pad inside it give each frame once', async () => {
  const project = await recorded({
    a: ['', exact, { pipeline: `${video()} ! fakevideosink sync=false name=sink` }],
  });
  expect(project.list(mediaOf('a'))).toHaveLength(5);
});

test('CI records none, and those that no test uses are found', async () => {
  const project = createProject();
  writeTests(project, { kept: [video(), exact], dropped: [video(), exact], lost: [tone(), exact] });
  expect((await runAll(project, [], { env: { CI: '1' } })).kept.outcome).toBe('failed');
  expect(project.list().filter((file) => file.includes('.media'))).toEqual([]);

  await runAll(project);
  writeTests(project, { dropped: [video(), 'record-buffers=true'] });
  rmSync(project.path('lost.validatetest'));
  expect((await runAll(project)).dropped.outcome).toBe('failed');
  await project.cli(['accept']);
  expect(existsSync(project.path(mediaOf('dropped')))).toBe(false);
  expect((await project.cli(['run', '.', '--unreferenced', 'fail'])).all).toContain(
    `No test uses ${mediaOf('lost')}.`,
  );
  await project.cli(['run', '.', '--unreferenced', 'delete']);
  expect([
    project.list('lost'),
    project.list(mediaOf('kept')).length,
    existsSync(project.path(logOf('kept'))),
  ]).toEqual([[], 5, true]);
});
