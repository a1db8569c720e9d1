import { expect, test } from 'vitest';
import { StreamChecks } from '../../src/issues/stream-checks.js';

const first = { format: 'TIME', rate: 1, appliedRate: 1, start: 0n, stop: 100n, time: 0n, base: 0n };
const segment = (fields) => ({ type: 'segment', segment: { ...first, ...fields } });

test.for([
  ['a stream-start', [{ type: 'stream-start' }], true],
  ['another start', [segment({ start: 5n })], true],
  ['another rate', [segment({ rate: 2 })], true],
  ['another stream time', [segment({ time: 5n })], true],
  ['another stop and base', [segment({ stop: 200n, base: 5n })], false],
  ['caps', [{ type: 'caps' }], false],
])('whether a discont is due after %s', ([, events, isDue]) => {
  const found = [];
  const checks = new StreamChecks((id) => found.push(id));
  checks.event(segment());
  checks.buffer({ pts: null, duration: null, flags: ['discont'] });
  for (const event of events) checks.event(event);
  checks.buffer({ pts: null, duration: null, flags: [] });
  expect(found).toEqual(isDue ? ['buffer::missing-discont'] : []);
});
