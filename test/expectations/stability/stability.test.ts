import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeVariation } from '../../../src/expectations/stability/describe-variation.js';
import { narrowestConfig } from '../../../src/expectations/stability/narrowest-config.js';
import { addVariation, noVariation } from '../../../src/expectations/stability/variation.js';
import { ContentIds } from '../../../src/flow/content.js';
import { readFlowConfig, writeFlowOptions } from '../../../src/flow/flow-config.js';
import { FlowLog } from '../../../src/flow/flow-log.js';
import { checkProperty, parse } from '../../syntax/helpers.js';

const event = (type, fields, name = type) => ({ type, structure: { name, fields: Object.entries(fields) } });
const buffer = (index, fields = {}) => ({
  ...{ pts: index * 1e8, dts: null, duration: 1e8, flags: [], metas: [] },
  ...{ data: Buffer.from([index]), digest: null, ...fields },
});
const segment = (fields) => ({
  type: 'segment',
  segment: {
    ...{ format: 'TIME', flags: 0, rate: 1, appliedRate: 1, base: 0n, offset: 0n, start: 0n, stop: 0n },
    ...{ time: 0n, position: 0n, duration: 0n, ...fields },
  },
});

/** The records of one run, in which the named things depend on `run`. */
function records(run, varying) {
  const n = (name) => (varying.includes(name) ? run : 0);
  const buffers = [0, 1, 2, 3, 4, 5].map((index) =>
    buffer(index, {
      pts: index * 1e8 + n('pts'),
      data: Buffer.from([index, n('content')]),
      flags: index === n('flag') ? ['marker', 'tag-memory'] : ['marker'],
      metas: [`GstOtherMeta[n=${n('meta')}]`],
    }),
  );
  if (n('order')) buffers.splice(1, 2, buffers[2], buffers[1]);
  buffers.splice(5, n('count'));
  buffers.splice(n('checkpoint'), 0, 'checkpoint');
  buffers.splice(3 + n('place'), 0, event('custom', {}));
  return [
    event('stream-start', { 'stream-id': `(string)random${run}`, 'group-id': `(uint)${n('group')}` }),
    event('caps', { ssrc: `(uint)${n('caps')}`, width: '(int)64' }),
    segment({ base: BigInt(n('segment')), rate: 1 + n('rate') }),
    event('tag', { taglist: String.raw`(taglist)"taglist\,\ a\=1\,\ date\=${n('tag')}\;"` }),
    ...buffers,
  ];
}

function logOf(all, options) {
  const blocks = [];
  const log = new FlowLog(options, new ContentIds(), (bytes) => blocks.push(Buffer.from(bytes)));
  for (const record of all) {
    if (record === 'checkpoint') log.checkpoint();
    else if (record.type) log.event(record);
    else log.buffer(record);
  }
  log.flush();
  return { name: 'log', bytes: Buffer.concat(blocks) };
}

function study(varying, options = { buffersChecksum: true }) {
  const [first, ...others] = [0, 1, 2].map((run) => logOf(records(run, varying), options));
  const variation = noVariation();
  const varies = others.map((log) => addVariation(variation, first, log)).includes(true);
  const config = narrowestConfig(options, variation);
  const written = config && writeFlowOptions(config).join(', ');
  return { varies, written, text: describeVariation(variation, options).join('\n') };
}

test.each([
  ['caps', 'caps fields: ssrc', 'ignored-fields="caps={ssrc}"'],
  ['group', 'stream-start fields: group-id', 'ignored-fields="stream-start={stream-id, group-id}"'],
  ['segment', 'segment fields: base', 'ignored-fields="segment={base}"'],
  ['tag', 'tags: date', 'ignored-fields="tag={taglist}"'],
  ['rate', 'change as a whole: segment', 'ignored-event-types={segment}'],
  ['place', 'change as a whole: custom', 'ignored-event-types={custom}'],
  ['pts', 'buffer fields: pts', 'ignored-fields="buffer={pts}"'],
  ['meta', 'buffer fields: meta', 'ignored-fields="buffer={meta}"'],
  ['flag', 'buffer flags: tag-memory', 'ignored-buffer-flags={tag-memory}'],
  ['content', 'stops checking the content', 'buffers-checksum=false, record-buffers=true'],
])('a varying %s is named and left out, and nothing else', (varying, named, written) => {
  expect(study([varying])).toEqual({ varies: true, written, text: expect.stringContaining(named) });
});

test.each([
  ['count', 'the number of buffers varies'],
  ['order', 'the order of buffers varies'],
  ['checkpoint', 'the checkpoints fall in other places'],
])('no filter is offered for a varying %s', (varying, named) => {
  const { written, text } = study([varying, 'caps']);
  expect(written).toBeUndefined();
  expect(text).toContain(named);
  expect(text).toContain('No filter can help');
});

test('filters that the flow has already are kept', () => {
  expect(study(['caps'], { ignoredFields: { caps: ['width'], tag: ['x'] } }).written).toBe(
    'ignored-fields="caps={width, ssrc}, tag={x}"',
  );
  expect(study(['pts'], { recordBuffers: true, loggedFields: { buffer: ['pts', 'dur'] } }).written).toBe(
    'logged-fields="buffer={dur}"',
  );
});

test('the config, as printed and read back, makes all runs equal', () => {
  const varying = fc.subarray('caps group segment tag rate place pts meta flag content'.split(' '));
  const options = fc.constantFrom(
    { buffersChecksum: 'md5' },
    { recordBuffers: true, capsProperties: ['ssrc'], ignoredEventTypes: ['tag'] },
    { loggedFields: { buffer: ['checksum', 'pts'], segment: ['base'], caps: ['ssrc', 'width'] } },
  );
  checkProperty(
    fc.property(varying, options, (names, before) => {
      const { varies, written } = study(names, before);
      expect(varies).toBe(written !== '');
      if (!varies) return;
      const after = { ...before, ...readFlowConfig(parse(`validateflow, pad=a, ${written}`)).options };
      expect(study(names, after).varies).toBe(false);
      expect(
        logOf(records(0, names), after)
          .bytes.toString()
          .match(/^buffer: /gm),
      ).toHaveLength(6);
    }),
  );
});
