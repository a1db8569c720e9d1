import { expect, test } from 'vitest';
import { explainFiles } from '../../../src/expectations/explain-files.js';
import { readDescription } from '../../../src/expectations/media-info/read-description.js';
import { writeDescription } from '../../../src/expectations/media-info/write-description.js';

const none = '18446744073709551615';
const frame = (id) =>
  `       <frame duration="100000000" id="${id}" is-keyframe="${id === 0}" offset="${none}" offset-end="${none}" pts="${id}00000000" dts="${none}" running-time="${id}00000000" checksum="${String(id).repeat(32)}"/>\n`.replaceAll(
    '"000000000"',
    '"0"',
  );
const frames = [0, 1, 2, 3].map(frame).join('');
const segment = `        <segment next-frame-id="0" flags="0" rate="1.000000" applied-rate="1.000000" format="3" base="0" offset="0" start="0" stop="400000000" time="0" position="0" duration="${none}"/>\n`;
const audio = `    <stream type="audio" caps="audio/x-opus, rate=(int)48000" id="${'a'.repeat(64)}/002">
      <segments>
      </segments>
    </stream>\n`;
const video = `    <stream type="video" caps="video/x-vp8, width=(int)96, height=(int)64" id="${'a'.repeat(64)}/001">
      <segments>
${segment}      </segments>
${frames}      <tags>
        <tag content="taglist, video-codec=(string)&quot;A\\ &amp;\\ &lt;B&gt;&quot;, bitrate=(uint)9;"/>
      </tags>
    </stream>\n`;
const original = `<file duration="400000000" frame-detection="1" skip-parsers="0" uri="file:///a.webm" seekable="true">
  <streams caps="video/webm">
${video}${audio}  </streams>
  <tags>
    <tag content="taglist, title=(string)Été, video-codec=(string)VP8;"/>
  </tags>
</file>`;

const source = (text) => ({ name: 'a.media_info', bytes: Buffer.from(text) });
const findings = (expected, actual = original) => explainFiles(source(expected), source(actual))?.findings;

test('what is read is written again byte for byte', () => {
  expect(writeDescription(readDescription(source(original)))).toBe(original);
});

test.each([
  ['duration="400000000"', 'duration="500000000"', 'duration 0:00:00.400 -> 0:00:00.500', 1],
  ['seekable="true"', 'seekable="false"', 'seekable true -> false', 1],
  ['video/webm', 'video/x-matroska', 'container: caps: video/webm -> video/x-matroska', 2],
  ['width=(int)96', 'width=(int)48', 'video stream /001: caps: width 96 -> 48', 3],
  [', height=(int)64', '', 'video stream /001: caps: height removed', 3],
  ['type="video"', 'type="image"', 'video stream /001: type video -> image', 3],
  ['stop="400000000"', 'stop="300000000"', 'segment: stop 0:00:00.400 -> 0:00:00.300', 5],
  [segment, segment + segment, '2 segments instead of 1', 5],
  ['2'.repeat(32), 'f'.repeat(32), 'content differs in 1 buffer, at 0:00:00.200', 9],
  ['pts="300000000"', 'pts="301000000"', 'pts +1 ms on 1 buffer, from line 10', 10],
  ['running-time="100000000"', 'running-time="5"', 'running time differs in 1 buffer, from line 8', 8],
  ['is-keyframe="true"', 'is-keyframe="false"', 'delta-unit', 7],
  [frame(1), '', '1 buffer missing', 8],
  ['bitrate=(uint)9', 'bitrate=(uint)8', 'tags: bitrate changed from 9 to 8', 12],
  ['Été', 'Hiver', 'tags: title changed from Été to Hiver', 21],
  [audio, '', 'audio stream /002 (audio/x-opus) is missing', 15],
  [audio, audio + audio.replace('/002', '/003'), 'audio stream /003 (audio/x-opus) is new', 2],
])('finds a change of %s', (from, to, message, line) => {
  expect(findings(original, original.replace(from, to))).toEqual([
    { kind: expect.any(String), message: expect.stringContaining(message), line },
  ]);
});

test.each([
  ['another place', (text) => text.replace('a.webm', 'b/a.webm').replaceAll('a'.repeat(64), 'b'.repeat(64))],
  ['the order of streams', (text) => text.replace(video + audio, audio + video)],
  [
    'the order of fields',
    (text) => text.replace('width=(int)96, height=(int)64', 'height=(int)64, width=(int)96'),
  ],
  [
    'an estimated bit rate',
    (text) => text.replace('bitrate=(uint)9', 'bitrate=(uint)7, minimum-bitrate=(uint)1'),
  ],
  ["a stream's tag among the file's", (text) => text.replace('(string)VP8', '(string)Other')],
  ['an unknown field', (text) => text.replace('pts="200000000"', 'pts="unknown"')],
  ['having no frames', (text) => text.replace(frames, '').replace('detection="1"', 'detection="0"')],
  ['how an editor saves', (text) => `\ufeff<?xml version="1.0"?>\n${text}\n`.replaceAll('\n', '\r\n')],
  ['a long attribute', (text) => text.replace('a.webm', 'a'.repeat(300_000))],
])('%s is no difference', (_, change) => {
  expect(change(original)).not.toBe(original);
  expect(findings(change(original))).toBeUndefined();
});

test('the tags of subtitles count only where both sides saw some', () => {
  const subtitles = original.replace('type="video"', 'type="subtitle"');
  const withoutTags = (text) => text.replace(/<tags>[^]*?<\/tags>/, '');
  expect(findings(withoutTags(subtitles), subtitles)).toBeUndefined();
  expect(findings(subtitles.replace('(uint)9', '(uint)8'), subtitles)).toMatchObject([{ kind: 'tag' }]);
  expect(findings(withoutTags(original))).toMatchObject([{ kind: 'tag' }]);
});

test('a description that lost its frames does not match for that', () => {
  expect(findings(original.replace(frames, ''))).toMatchObject([{ kind: 'extra' }]);
});

test.each([
  [
    `<!DOCTYPE file [<!ENTITY e SYSTEM "a.txt">]>\n${original}`,
    ':1: A media description may not have a DOCTYPE',
  ],
  [original.replace('Été', '&eacute;'), ':21: This is not the XML of a media description'],
  [original.slice(0, -20), 'This is not the XML of a media description'],
  [
    original.replace('<frame ', '<frames '),
    ':7: A media description has no <frames> here. Did you mean "frame"?',
  ],
  [original.replace('checksum=', 'chekcsum='), ':7: This <frame> has no checksum'],
  [original.replace('pts="0"', 'pts="soon"'), ':7: pts="soon" is not valid'],
  [original.replace(video + audio, ''), 'This describes no stream, so it checks nothing'],
  [original.replace(audio, `<<<<<<< HEAD\n${audio}`), 'merge conflict'],
  ['event eos: (no structure)\n', 'This is not the XML of a media description'],
])('refuses a faulty description: %#', (text, message) => {
  expect(() => findings(text)).toThrow(message);
});
