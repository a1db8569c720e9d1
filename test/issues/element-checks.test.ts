import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { play } from '../scenario/play.js';
import { buildPlugin } from '../support/plugin.js';
import { frames } from '../support/project.js';

const env = buildPlugin(path.join(import.meta.dirname, 'lawless.c'));
const everyPad = { args: ['--check-all-pads'], env };

/** Plays five frames through `elements`, of which one is named `it`. */
const through = (elements, parts = {}) =>
  play({ pipeline: `${frames(5)} ! ${elements} ! fakesink name=sink`, ...everyPad, ...parts });
const found = ({ test: result }, place = /^it:/) =>
  result.issues
    .filter(({ detectedOn }) => place.test(detectedOn))
    .map(({ id, level, detectedOn }) => `${detectedOn} ${level} ${id}`);

const announcing = 'lawless breach=announce';
const asking = 'lawless breach=ask-caps';
const fixedSize = 'video/x-raw,width=64';

describe('an element is compared with its input', () => {
  test.for([
    ['lawlessdecoder name=it breach=shift-time', 'it:src warning buffer::timestamp-out-of-received-range'],
    ['lawlessdecoder name=it breach=drop-aspect', 'it:src warning caps::expected-field-not-found'],
    ['lawlessdecoder name=it breach=change-width', 'it:src critical caps::field-unexpected-value'],
    ['lawlessdecoder name=it breach=move-stop', 'it:src warning event::segment-mismatch'],
    ['lawlessdecoder name=it breach=keep-segment', 'it:src warning event::newsegment-not-pushed'],
    [
      `${asking} ! lawlessdecoder name=it breach=take-any ! ${fixedSize}`,
      'it:sink critical caps::not-proxying-fields',
    ],
    [`${announcing} ! lawless name=it breach=swap-events`, 'it:src warning event::serialized-out-of-order'],
    [
      `${announcing} ! lawless name=it breach=delay-events`,
      'it:src warning event::serialized-event-wasnt-pushed-in-time',
    ],
    [
      'lawlessdemuxer name=it breach=return-ok ! identity error-after=5',
      'it:sink critical buffer::wrong-flow-return',
    ],
    ['lawlessdemuxer name=it breach=return-not-linked', 'it:sink critical buffer::wrong-flow-return'],
    ['lawless name=it breach=return-error', 'it:sink warning buffer::flow-error-without-error-message'],
    ['lawless breach=repeat-caps ! identity name=it', 'it:sink warning event::caps-duplicate'],
    ['lawless name=it breach=zero-seqnum', 'it:src critical event::invalid-seqnum'],
  ])('%s gives %s', async ([elements, issue]) => {
    const result = await through(elements);
    // Without a segment, the checks of the pad itself have their say too.
    expect(found(result).filter((line) => !/(before|without)-segment/.test(line))).toEqual([issue]);
    if (issue.includes('critical')) expect(result.code).toBe(18);
  });

  test('elements that keep the rules have no issue', async () => {
    const lawful = `${announcing} ! ${asking} ! lawlessdecoder ! ${fixedSize} ! queue ! lawlessdemuxer`;
    expect((await through(lawful)).test.issues).toEqual([]);
  });

  test('an error that was posted, and passed on, is only that', async () => {
    const { test: result } = await through('lawlessdemuxer ! identity error-after=2');
    expect([...new Set(result.issues.map(({ id }) => id))]).toEqual(['runtime::error-on-bus']);
  });

  test('what a decoder may not do, a filter may', async () => {
    const filters = ['shift-time', 'change-width', 'move-stop'].map((breach) => `lawless breach=${breach}`);
    expect((await through(filters.reverse().join(' ! '))).said).not.toMatch(/range|caps::|mismatch/);
  });

  test('real codecs have no issue, though x264enc moves its segment by 1000 hours', async () => {
    const audio =
      'audiotestsrc num-buffers=20 ! audioconvert ! opusenc ! opusdec ! vorbisenc ! vorbisdec ! fakesink';
    const result = await through(
      `x264enc ! avdec_h264 ! videoconvert ! fakesink ${audio} videotestsrc num-buffers=1`,
    );
    expect(result.test.issues.filter(({ id }) => !/discont|seqnum/.test(id))).toEqual([]);
  });
});

describe('without --check-all-pads', () => {
  const recording = (pad, elements) => through(elements, { args: [], flows: [`pad=${pad}`] });

  test('a recorded source pad is compared with an input that is not recorded', async () => {
    const result = await recording(
      'it:src',
      'lawless breach=repeat-caps ! lawlessdecoder name=it breach=change-width',
    );
    expect(found(result, /:/)).toEqual(['it:src critical caps::field-unexpected-value']);
  });

  test("a demuxer's recorded sink pad is compared with its outputs", async () => {
    const result = await recording('it:sink', 'lawlessdemuxer name=it breach=return-not-linked');
    expect(found(result)).toEqual(['it:sink critical buffer::wrong-flow-return']);
  });

  test('other elements are left alone', async () => {
    expect((await recording('sink:sink', 'lawlessdecoder breach=change-width')).test.issues).toEqual([]);
  });
});

test('an encoded buffer outside its segment is reported only where a config asks for it', async () => {
  const elements =
    'capssetter join=false replace=true caps=video/x-vp8 ! lawless name=it breach=out-of-segment ! fakesink async=false videotestsrc num-buffers=1';
  const id = 'buffer::is-out-of-segment-encoded';
  expect(found(await through(elements))).toEqual([]);
  const meta = `configs={[change-issue-severity, issue-id=${id}, new-severity=warning]}`;
  expect(found(await through(elements, { meta }))).toEqual([`it:src warning ${id}`]);
});

describe('after a seek', () => {
  const accurate = 'seek, start=0.3, stop=0.5, flags=flush+accurate';
  const seeking = (elements, parts = {}) =>
    through(elements, {
      pipeline: `${frames(20)} ! ${elements} ! fakesink name=sink`,
      meta: 'handles-states=true',
      actions: ['pause', accurate, 'play'],
      ...parts,
    });
  const branches = (element) => `tee name=t ! queue ! fakesink t. ! queue ! ${element}`;

  test('a lawful pipeline has no issue', async () => {
    expect((await seeking(branches('lawlessdecoder'))).test.issues).toEqual([]);
  });

  test('a segment with another time is wrong, if the seek was accurate', async () => {
    const element = 'lawless name=it breach=move-time';
    expect(found(await seeking(element))).toEqual(['it:src critical event::segment-has-wrong-start']);
    const actions = ['pause', 'seek, start=0.3, flags=flush', 'play'];
    expect(found(await seeking(element, { actions }))).toEqual([]);
  });

  test('the sinks must get segments with one seqnum', async () => {
    const { criticals } = await seeking(branches('lawless breach=segment'));
    expect([...new Set(criticals)]).toEqual(['event::seek-invalid_seqnum']);
  });

  test.for([
    ['short-duration', 'query::position-superior-duration'],
    ['ignore-stop', 'query::position-out-of-segment'],
  ])('the position shows %s as %s', async ([breach, id]) => {
    expect(found(await seeking(`lawless breach=${breach}`), /^pipeline/)).toContain(
      `pipeline0 warning ${id}`,
    );
  });

  test('ignore-invalid-positions leaves the position alone', async () => {
    const meta = 'handles-states=true, ignore-invalid-positions=true';
    expect((await seeking('lawless breach=short-duration', { meta })).test.issues).toEqual([]);
  });
});

describe('a buffer is pulled', () => {
  const pullerEnv = buildPlugin(path.join(import.meta.dirname, 'puller.c'));
  const pulling = (properties) =>
    play({
      pipeline: `filesrc name=it location=a.validatetest ! puller ${properties}`,
      ...everyPad,
      env: pullerEnv,
    });

  test("in the pad's task", async () => {
    const { test: result } = await pulling('');
    expect([result.outcome, result.issues]).toEqual(['passed', []]);
  });

  test('in another thread', async () => {
    expect(found(await pulling('elsewhere=true'))).toEqual([
      'it:src critical threading::pull-range-from-wrong-thread',
    ]);
  });
});
