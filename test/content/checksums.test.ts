// checksum-content, stream-checksum and record-size, on real pipelines.
import { createHash, randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { ffmpeg, logOf, outcomes, recorded, runAll, video, writeTests } from './helpers.js';

const visible = 'buffers-checksum=md5, checksum-content=visible';
const valuesIn = (text, pattern) => [...text.matchAll(pattern)].map(([, value]) => value);
const checksumsOf = (project, name) => valuesIn(project.read(logOf(name)), /checksum=(\w+)/g);
const frameMd5 = (project, options) =>
  valuesIn(ffmpeg(project, `${options} -f framemd5 -`), /^0,.* (\w{32})$/gm);
const decoded = (file) => `filesrc location=${file} ! matroskademux ! avdec_ffv1`;

test("visible checksums are FFmpeg's framemd5, whatever the format and size", async () => {
  const project = createProject();
  // What the file holds, its size, and what GStreamer and FFmpeg then repack it to.
  const cases = [
    ['yuv420p', '51x37'],
    ['yuv420p', '51x37', 'NV12', 'nv12'],
    ['yuv422p', '50x37', 'YUY2', 'yuyv422'],
    ['yuv444p', '33x17'],
    ['yuva420p', '35x19'],
    ['yuv420p10le', '51x37'],
    ['yuv422p10le', '51x37'],
    ['gray', '13x7'],
    ['bgr0', '33x17', 'RGB', 'rgb24'],
    // Large enough to be hashed on another core.
    ['yuv420p', '641x361'],
  ];
  const files = cases.map(
    ([format, size], index) => `-s ${size} -pix_fmt ${format} -c:v ffv1 -frames:v 3 ${index}.mkv`,
  );
  ffmpeg(project, `-f lavfi -i testsrc2=size=96x64:rate=10 ${files.join(' ')}`);
  const repack = (format) =>
    format ? ` ! videoconvert chroma-mode=none ! video/x-raw,format=${format}` : '';
  const tests = cases.map(([, , format], index) => [
    index,
    [decoded(`${index}.mkv`) + repack(format), `${visible}, stream-checksum=md5`],
  ]);
  await recorded(Object.fromEntries(tests), project);
  cases.forEach(([, , , format], index) => {
    const input = `-i ${index}.mkv${format ? ` -pix_fmt ${format}` : ''}`;
    expect(checksumsOf(project, index), cases[index].join()).toEqual(frameMd5(project, input));
    expect(checksumsOf(project, index)).toHaveLength(3);
  });
  expect(project.read(logOf(0))).toContain(`size=8625, md5=${ffmpeg(project, '-i 0.mkv -f md5 -').slice(4)}`);
});

test('visible checksums follow a crop meta, and caps that change', async () => {
  const crop = `${video('pattern=circular')} ! videocrop left=6 top=4 right=10 bottom=2`;
  const small = video('', { count: 1, caps: 'format=RGB,width=5,height=3' });
  const project = await recorded({
    copied: [crop, visible],
    meta: [
      '',
      visible,
      {
        pipeline: `${crop} ! identity name=last ! fakevideosink sync=false`,
        flows: [`pad=last:sink, ${visible}`],
      },
    ],
    small: [small, visible],
    both: [`${crop} ! c. ${small} ! c. concat name=c`, visible],
  });
  const withMeta = project.read('meta/flow-expectations/log-last-sink-expected');
  expect(withMeta).toContain('GstVideoCropMeta');
  expect(valuesIn(withMeta, /checksum=(\w+)/g)).toEqual(checksumsOf(project, 'copied'));
  expect(checksumsOf(project, 'both').sort()).toEqual(
    [...checksumsOf(project, 'copied'), ...checksumsOf(project, 'small')].sort(),
  );
});

// Three rows of 4 bytes, of which 3 are the picture.
const padded = 'filesrc location=frame ! rawvideoparse format=gray8 width=3 height=3';
const withPadding = (byte) => Buffer.from([1, 2, 3, byte, 4, 5, 6, byte, 7, 8, 9, byte]);

test('padding unsettles only a plain checksum, and its finding says so', async () => {
  const tight = padded.replace('width=3', 'width=4');
  const tests = {
    plain: [padded, 'buffers-checksum=md5'],
    visible: [padded, visible],
    tight: [tight, 'buffers-checksum=md5'],
  };
  const project = await recorded(tests, createProject({ frame: withPadding(0) }));
  project.write('frame', withPadding(9));
  const results = await runAll(project);
  expect(outcomes(results)).toEqual({ plain: 'failed', visible: 'passed', tight: 'failed' });
  expect(results.plain.findings[0]).toMatch(/^content differs.*padding.*try checksum-content=visible$/);
  expect(results.tight.findings[0]).not.toContain('padding');
});

test('stabilize suggests visible checksums for frames with padding, even while it repeats', async () => {
  const project = createProject({ frame: withPadding(0) });
  writeTests(project, {
    a: [padded.replace('frame', '/dev/urandom num-buffers=1 blocksize=12'), 'buffers-checksum=md5'],
  });
  writeTests(project, { b: [padded, 'buffers-checksum=md5'] });
  const { stdout } = await project.cli(['stabilize', '--runs', '2', '.']);
  expect(stdout).toMatch(/have padding[^]*\n +checksum-content=visible\n/);
  expect(stdout).toMatch(/the same in all 2 runs\n[^]*add checksum-content=visible/);
});

test('a stream checksum is that of the file, however it is cut and however it ends', async () => {
  const bytes = randomBytes(3000);
  const hash = (algorithm, part = bytes) => createHash(algorithm).update(part).digest('hex');
  const file = (size) => `filesrc location=bytes blocksize=${size}`;
  const project = await recorded(
    {
      md5: [file(7), 'stream-checksum=md5'],
      sha256: [file(4096), 'stream-checksum=sha256, record-size=true'],
      stopped: [
        file(100),
        'stream-checksum=true',
        { meta: 'handles-states=true', actions: ['pause', 'stop'] },
      ],
    },
    createProject({ bytes }),
  );
  expect(project.read(logOf('md5'))).toMatch(
    new RegExp(`\nevent eos: .*\nstream-checksum: size=3000, md5=${hash('md5')}\n$`),
  );
  expect(project.read(logOf('md5'))).not.toContain('buffer:');
  expect(project.read(logOf('sha256'))).toMatch(
    new RegExp(`\nbuffer: size=3000, [^]*sha256=${hash('sha256')}\n$`),
  );
  expect(project.read(logOf('stopped'))).not.toContain('event eos');
  expect(project.read(logOf('stopped'))).toContain(
    `size=100, sha1=${hash('sha1', bytes.subarray(0, 100))}\n`,
  );

  writeTests(project, { md5: [file(1000), 'stream-checksum=md5'] });
  expect((await runAll(project)).md5.outcome).toBe('passed');
  project.write('bytes', bytes.subarray(1));
  const { md5, sha256, stopped } = await runAll(project);
  expect(md5.findings).toContain('the stream has 2999 bytes instead of 3000');
  expect(sha256.findings.join()).toMatch(/size differs in 1 buffer, .*: 3000 -> 2999 bytes/);
  expect(stopped.findings).toContain('the bytes of the stream differ; it still has 100 bytes');
});

test('a stream checksum covers the buffers inside lists', async () => {
  const pay = `${video('', { count: 1 })} ! rtpvrawpay mtu=400 ssrc=1 seqnum-offset=0 timestamp-offset=0`;
  const flows = ['pad=pay:src, stream-checksum=md5'];
  const project = await recorded({
    a: ['', '', { pipeline: `${pay} name=pay ! filesink location=out`, flows }],
  });
  const md5 = createHash('md5').update(project.read('out', null)).digest('hex');
  expect(project.read('a/flow-expectations/log-pay-src-expected')).toContain(`md5=${md5}`);
});
