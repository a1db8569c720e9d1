// The options that depend on what the tap delivers. test/flow has those that only format.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { play, playWell } from '../scenario/play.js';
import { buildPlugin } from '../support/plugin.js';
import { frames } from '../support/project.js';

const env = buildPlugin(path.join(import.meta.dirname, 'annotator.c'));
const minorVersion = Number(
  / 1\.(\d+)/.exec(execFileSync('gst-launch-1.0', ['--gst-version'], { encoding: 'utf8' }))[1],
);
const annotated = (options) => ({
  pipeline: 'fakesrc num-buffers=1 ! annotator ! fakesink name=sink',
  flows: [`pad=sink:sink, record-buffers=true${options}`],
  env,
});
const metas = async (options) => (await playWell(annotated(options))).matching(/meta=(.*)/)[0];
const uuid = (byte) =>
  `${byte.repeat(4)}-${byte.repeat(2)}-${byte.repeat(2)}-${byte.repeat(2)}-${byte.repeat(6)}`;

test('buffers inside lists are missed with a warning, or logged with record-buffer-lists', async () => {
  const pipeline = `${frames(2)} ! jpegenc ! rtpjpegpay name=pay mtu=400 ! fakesink`;
  const missing = await playWell({ pipeline, flows: ['pad=pay:src, record-buffers=true'] });
  const opened = await playWell({ pipeline, flows: ['pad=pay:src, record-buffer-lists=true'] });
  const count = opened.matching(/^(buffer)/).length;
  expect([missing.matching(/^(buffer)/).length, count > 2, opened.test.messages]).toEqual([0, true, []]);
  expect(missing.said).toContain(`${count} buffers passed pay:src inside buffer lists`);
});

test('ignored-buffer-flags leaves out single flags', async () => {
  const flags = async (option) =>
    (await playWell({ flows: [`pad=sink:sink, record-buffers=true${option}`] })).matching(/dur=.*flags=(.*)/);
  expect(await flags('')).toEqual(['discont']);
  expect(await flags(', ignored-buffer-flags={discont}')).toEqual([]);
});

test('large buffers, which other cores hash, get the checksums that GStreamer computes', async () => {
  const source = 'videotestsrc num-buffers=12 pattern=ball ! video/x-raw,format=I420,width=1280,height=720';
  const printed = execFileSync('gst-launch-1.0', `-q ${source} ! checksumsink hash=sha256`.split(' '), {
    encoding: 'utf8',
  });
  const { matching } = await playWell({
    pipeline: `${source} ! fakesink name=sink`,
    flows: ['pad=sink:sink, buffers-checksum=sha256'],
  });
  expect(matching(/checksum=(\w+)/)).toEqual(printed.match(/\w{64}/g));
});

test('a region of interest is spelled out, and an SEI meta only named', async () => {
  const spelled = await metas('');
  expect(spelled).toContain('GstVideoRegionOfInterestMeta[x=1, y=2, width=3, height=4]');
  expect(spelled.match(/GstVideoSEIUserDataUnregisteredMeta(?!\[)/g)).toHaveLength(3);
});

test('logged-unregistered-sei-uuids shows the chosen metas, and drops the others', async () => {
  expect(
    (await metas(`, logged-unregistered-sei-uuids={"${uuid('aa')}", "${uuid('bb')}"}`))
      .match(/(?<=UnregisteredMeta)\S.*?\]|UnregisteredMeta(,|$)/g)
      .sort(),
  ).toEqual([`[uuid=${uuid('aa')}, size=5, data="hello"]`, `[uuid=${uuid('bb')}, size=2, data=<binary>]`]);
});

test('extra-serialized-metas serializes where GStreamer can, and says so elsewhere', async () => {
  const { said, lines } = await play({
    pipeline: `${frames(1)} ! fakevideosink name=out`,
    flows: ['pad=out:sink, record-buffers=true, extra-serialized-metas={GstVideoMeta}'],
  });
  expect(said + lines.join()).toMatch(
    minorVersion < 24 ? /needs GStreamer 1.24/ : /GstVideoMeta\([\w+/=]+\)/,
  );
});

test('a name that also matches a longer one is warned of', async () => {
  const { said } = await playWell({
    pipeline: `${frames()} ! identity name=mysink ! fakesink name=sink`,
    flows: ['pad=sink:sink'],
  });
  expect(said).toContain('also records mysink:sink');
});
