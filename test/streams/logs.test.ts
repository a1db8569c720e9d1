import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { explainLogs, logsMatch, parseLog } from '../../src/index.js';
import { createProject } from '../support/project.js';

const text = 'buffer: content=é, pts=0:00:01.000000000\nevent eos: (no structure)\n';

test('parses a log into records', () => {
  expect([...parseLog({ text })]).toEqual([
    { kind: 'buffer', content: 'é', pts: 1_000_000_000n, flags: [], metas: [] },
    { kind: 'event', type: 'eos', fields: {} },
  ]);
});

test('compares and explains texts and files alike', () => {
  const file = pathToFileURL(createProject({ log: text }).path('log'));
  const later = { text: text.replace('01.0', '02.0') };
  expect([logsMatch({ file }, { text }), logsMatch({ file }, later)]).toEqual([true, false]);
  expect(explainLogs({ file }, { text })).toBeUndefined();
  expect(explainLogs({ file }, later).firstDifference.actual).toContain('pts=0:00:02');
});

test('refuses a bare string, which could be either a path or a log', () => {
  expect(() => logsMatch('a.log', 'a.log')).toThrow('Use either { text } or { file }');
  expect(() => [...parseLog({ file: 'no-such.log' })]).toThrow('no-such.log');
});
