import { expect, test } from 'vitest';
import { explainLogs } from '../../src/expectations/explain/explain.js';
import { buffers, caps, eos, source } from './explain/logs.js';

const found = (expected, actual, comparison) =>
  explainLogs(source(expected), source(actual), comparison)?.findings.map(({ message }) => message);

test('a stored field that the config ignores is not compared, and the others still are', () => {
  const options = { ignoredFields: { caps: ['ssrc'], buffer: ['dur'] } };
  const stored = [caps('ssrc=(uint)7, width=(int)64'), ...buffers(2)];
  const logged = (width) => [
    caps(`width=(int)${width}`),
    ...buffers(2, undefined, () => ({ dur: undefined })),
  ];
  expect(found(stored, logged(64), { options })).toBeUndefined();
  expect(found(stored, logged(96), { options })).toEqual(['caps: width 64 -> 96']);
  expect(found(stored, logged(64), {})).toContain('caps: ssrc removed');
});

test('a field that logged-fields brings back is compared', () => {
  const options = { ignoredFields: { buffer: ['pts'] }, loggedFields: { buffer: ['pts'] } };
  expect(found(['buffer: pts=0:00:00.000000000'], ['buffer: (empty)'], { options })).toHaveLength(1);
});

test('the hash of a path may change, but not the track, nor which streams share a source', () => {
  const starts = (...ids) =>
    ids.map(
      (id) => String.raw`event stream-start: GstEventStreamStart, stream=(GstStream)"\(GstStream\)\ ${id}";`,
    );
  const [a, b, c] = [...'abc'].map((digit) => digit.repeat(64));
  expect(found(starts(`${a}/001`, `${b}/001`), starts(`${c}/001`, `${a}/001`))).toBeUndefined();
  expect(found(starts(`${a}/001`), starts(`${c}/002`))).toHaveLength(1);
  expect(found(starts(`${a}/001`, `${b}/001`), starts(`${c}/001`, `${c}/001`))).toHaveLength(1);
  expect(found([`buffer: checksum=${a}`], [`buffer: checksum=${b}`])).toHaveLength(1);
});

test('only the gaps just before EOS can be left out', () => {
  const [gap, [buffer]] = ['event gap: GstEventGap, timestamp=(guint64)0;', buffers(1)];
  expect(found([buffer, gap, gap, eos], [buffer, eos], { skipsFinalGaps: true })).toBeUndefined();
  expect(found([gap, buffer, eos], [buffer, eos], { skipsFinalGaps: true })).toHaveLength(1);
  expect(found([buffer], [buffer, gap], { skipsFinalGaps: true })).toHaveLength(1);
  expect(found([buffer, gap, eos], [buffer, eos], {})).toHaveLength(1);
});
