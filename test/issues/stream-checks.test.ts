import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { playWell } from '../scenario/play.js';
import { buildPlugin } from '../support/plugin.js';
import { frames } from '../support/project.js';

const env = buildPlugin(path.join(import.meta.dirname, 'lawless.c'));
const seeking = ['pause', 'seek, start=0.0, stop=0.2, flags=flush', 'play'];

/** The queue keeps EOS from ending the test before the element has done its worst. */
const through = (element, parts = {}) =>
  playWell({
    pipeline: `${frames(-1)} ! ${element} ! identity name=next ! queue ! fakesink`,
    meta: 'handles-states=true',
    flows: ['pad=next:sink'],
    actions: seeking,
    env,
    ...parts,
  });
const idsAt = ({ test: result }, pad = 'next:sink') =>
  result.issues.filter(({ detectedOn }) => detectedOn === pad).map(({ id }) => id);
const playing = (element, parts) =>
  through(element, {
    pipeline: `${frames()} ! ${element} ! fakesink name=next async=false`,
    actions: ['play'],
    ...parts,
  });

describe('on a recorded pad', () => {
  test('a lawful stream has no issue, on any pad', async () => {
    expect((await through('lawless', { args: ['--check-all-pads'] })).test.issues).toEqual([]);
  });

  test.for([
    ['missing-discont', 'buffer::missing-discont'],
    ['double-flush-start', 'event::flush-start-unexpected'],
    ['double-flush-stop', 'event::flush-stop-unexpected'],
    ['flush-start', 'event::flush-start-has-wrong-seqnum'],
    ['flush-stop', 'event::flush-stop-has-wrong-seqnum'],
    ['segment', 'event::segment-has-wrong-seqnum'],
    ['eos', 'event::eos-has-wrong-seqnum'],
  ])('%s around a seek gives %s', async ([breach, id]) => {
    expect(idsAt(await through(`lawless breach=${breach}`))).toEqual([id]);
  });

  test.for([
    ['lawless breach=before-segment', 'buffer::before-segment'],
    ['lawless breach=after-eos', 'buffer::after-eos'],
    ['lawless breach=out-of-segment', 'buffer::is-out-of-segment'],
    ['lawless breach=eos-without-segment', 'event::eos-without-segment'],
    [
      'capssetter replace=true caps="video/x-raw,format=I420,width=64,framerate=10/1"',
      'caps::is-missing-field',
    ],
    ['capssetter caps="video/x-raw,framerate=10"', 'caps::field-has-bad-type'],
  ])('%s gives %s', async ([element, id]) => {
    expect(idsAt(await playing(element))).toContain(id);
  });

  test('a repeated issue is shown once, with a count', async () => {
    const { test: result } = await playing('lawless breach=out-of-segment');
    expect(result.issues).toMatchObject([{ id: 'buffer::is-out-of-segment', level: 'issue', count: 3 }]);
  });
});

test('other pads are checked with --check-all-pads, or when the test expects a stream issue', async () => {
  const unrecorded = (parts) => playing('lawless breach=missing-discont', { flows: [], ...parts });
  expect(idsAt(await unrecorded())).toEqual([]);
  expect(idsAt(await unrecorded({ args: ['--check-all-pads'] }))).toEqual(['buffer::missing-discont']);
  const meta = 'handles-states=true, expected-issues={[expected-issue, issue-id=buffer::missing-discont]}';
  expect(idsAt(await unrecorded({ meta }))).toEqual(['buffer::missing-discont']);
});

test('a warning on the bus is reported, and fails nothing', async () => {
  expect((await playing('lawless breach=warning')).said).toContain('runtime::warning-on-bus: Mind the gap');
});
