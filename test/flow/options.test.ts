import { expect, test } from 'vitest';
import { readFlowConfig, writeFlowOptions } from '../../src/flow/flow-config.js';
import { flowOptionTypes, validateFlowOptions } from '../../src/flow/options.js';
import { padSelector } from '../../src/flow/pad-pattern.js';
import { parse, refusal } from '../syntax/helpers.js';

const read = (fields) => readFlowConfig(parse(`validateflow, ${fields}`));

test('every option round-trips through the text of a config', () => {
  const samples = {
    boolean: true,
    checksum: 'as-id',
    names: ['gap', 'live'],
    fields: { buffer: ['pts'], caps: [] },
  };
  const options = Object.fromEntries(
    Object.entries(flowOptionTypes).map(([name, type]) => [name, samples[type]]),
  );
  expect(read(['pad=a:b', ...writeFlowOptions(options)].join(', ')).options).toEqual(options);
  expect(() => validateFlowOptions(options)).not.toThrow();
});

test('a config has its pad and folders, or only the generation rule', () => {
  expect(
    read('pad="a:*", expectations-dir="e", actual-results-dir=r, buffers-checksum=SHA-256'),
  ).toMatchObject({
    pad: 'a:*',
    expectationsDir: 'e',
    actualResultsDir: 'r',
    options: { buffersChecksum: 'sha256' },
  });
  expect(read('generate-expectations=false')).toMatchObject({ pad: undefined, generate: false });
});

test.each([
  [
    'pad=a:b,\n buffer-checksum=true',
    ':2: Unknown flow option "buffer-checksum". Did you mean "buffers-checksum"?',
  ],
  ['pad=a:b, buffers-checksum=crc', 'buffers-checksum=crc is not valid. Use one of: true, false, none, md5'],
  ['pad=a:b, record-buffers=sometimes', 'Use true or false'],
  ['pad=a:b, logged-fields=pts', 'Use a quoted string of fields by type'],
  [
    'pad=a:b, logged-fields="buffer=duration"',
    ':1: A buffer has no field "duration" to log. Did you mean "dur"?',
  ],
  ['pad=a:b, ignored-buffer-flags={tagmemory}', 'Did you mean "tag-memory"?'],
  ['record-buffers=true', 'names no pad'],
  ['record-buffers=true, generate-expectations=true', 'names no pad'],
])('the config %j is refused', (fields, message) =>
  expect(refusal(() => read(fields)).message).toContain(message),
);

test.each([
  [{ recordBuffer: true }, 'Did you mean "recordBuffers"?'],
  [{ toString: true }, 'Unknown flow option "toString"'],
  [{ recordBuffers: 'yes' }, 'recordBuffers: "yes" is not valid. Use true or false.'],
  [{ loggedFields: { buffer: 'pts' } }, 'names by type'],
  [{ capsProperties: 'width' }, 'an array of names'],
  [{ loggedFields: { buffer: ['ptss'] } }, 'Did you mean "pts"?'],
])('the options %j are refused', (options, reason) => {
  expect(refusal(() => validateFlowOptions(options)).reason).toContain(reason);
});

test.each([
  ['sink:sink', ['sink:sink', 'videosink:sink']],
  ['^sink:sink', ['sink:sink']],
  ['*:src_*', ['tee:src_0', 'c++(:src_1']],
  ['sink*sink', ['sink:sink']],
  ['sink:sink*sink', []],
  ['tee:.*', ['tee:src_0']],
  ['c++(:src_1', ['c++(:src_1']],
])('pad=%s selects %j', (pad, selected) => {
  expect(['sink:sink', 'videosink:sink', 'tee:src_0', 'c++(:src_1'].filter(padSelector(pad))).toEqual(
    selected,
  );
});
