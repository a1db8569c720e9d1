import { expect, test } from 'vitest';
import { runCorpus, sanitizedHost, sanitizerNames } from './helpers.js';

// Two tests play in real time, and would drop the frames that a sanitizer makes late.
const keepLateFrames =
  'core, action=set-property, target-element-name=fakevideosink, property-name=qos, property-value=false';

function expectPassed({ code, all, passedCount }) {
  expect(code, all).toBe(0);
  expect(passedCount, 'Set VALIDATEFLOW_CORPUS to the folder of the corpus.').toBeGreaterThan(0);
}

test('the corpus passes with fatal criticals', async () => {
  expectPassed(await runCorpus({ G_DEBUG: 'fatal-criticals' }));
});

test.each(sanitizerNames)('the corpus passes under %s', async (name) => {
  const host = sanitizedHost(name);
  const result = await runCorpus({ ...host.env, GST_VALIDATE_CONFIG: keepLateFrames });
  expect(host.reports()).toBe('');
  expectPassed(result);
});
