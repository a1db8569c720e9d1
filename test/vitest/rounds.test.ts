// Repeats, retries, discard() and lost points, each in a real Vitest process.
import { expect, test } from 'vitest';
import { projectWith } from './project.js';

const counter = 'const counter = () => { let count = 0; return () => count++; };';

test.each([[[]], [['-u']]])('with %j, repeats record only if all of them pass and agree', async (args) => {
  const project = projectWith(`${counter}
    const [steady, varies, late, early, retried] = Array.from({ length: 5 }, counter);
    test('steady', { repeats: 2 }, ({ flow }) => (steady(), send(flow, 'steady')));
    test('ran every round', () => expect(steady()).toBe(3));
    test('varies', { repeats: 2 }, ({ flow }) => send(flow, String(varies())));
    test('fails late', { repeats: 2 }, ({ flow }) => (send(flow, 'a'), expect(late()).not.toBe(2)));
    test('fails early', { repeats: 2 }, ({ flow }) => (send(flow, 'a'), expect(early()).not.toBe(0)));
    test('retried', { retry: 2 }, ({ flow }) => {
      const attempt = retried();
      send(flow, 'attempt ' + attempt);
      expect(attempt).toBe(1);
    });
    test('both', { retry: 1, repeats: 1 }, ({ flow }) => send(flow, 'both'));
    test.fails('meant to fail', ({ flow }) => send(flow, 'a'));`);
  const { states, failures } = await project.vitest(args);
  expect(states).toEqual({
    steady: 'skipped',
    'ran every round': 'passed',
    varies: 'failed',
    'fails late': 'failed',
    'fails early': 'failed',
    retried: 'skipped',
    both: 'skipped',
    'meant to fail': 'failed',
  });
  expect(failures.varies).toMatch(/Round 2 differs from the first[^]*\+buffer: content=1/);
  expect(project.contents()).toEqual(['both', 'attempt 1', 'steady']);
  expect(project.list('logs').filter((file) => file.endsWith('.tmp'))).toEqual([]);
});

test('every round and every attempt is compared', async () => {
  const project = projectWith(`${counter}
    const [round, attempt] = [counter(), counter()];
    test('one bad round', { repeats: 2 }, ({ flow }) => send(flow, round() === 1 ? value : 'a'));
    test('one bad attempt', { retry: 1 }, ({ flow }) => send(flow, attempt() === 0 ? value : 'a'));
    test('both', { retry: 1, repeats: 1 }, ({ flow }) => send(flow, value));`);
  await project.vitest();
  expect((await project.vitest([], { VALUE: 'b' })).states).toEqual({
    'one bad round': 'failed',
    'one bad attempt': 'passed',
    both: 'failed',
  });
  expect(project.contents()).toEqual(['a', 'a', 'a']);
});

test('discard() skips a test, and changes nothing once the flow is verified', async () => {
  const project = projectWith(`
    test('discarded', ({ flow }) => (send(flow, 'lost'), flow.discard()));
    test('discarded and failed', ({ flow }) => (flow.discard(), expect.soft(1).toBe(2)));
    test('cleans up', async ({ flow }) => {
      send(flow, value);
      await flow.verify().catch(() => {});
      flow.discard();
    });`);
  const states = (last) => ({ discarded: 'skipped', 'discarded and failed': 'failed', 'cleans up': last });
  const first = await project.vitest();
  expect(first).toMatchObject({
    states: states('skipped'),
    output: expect.stringContaining('was discarded'),
  });
  expect((await project.vitest([], { VALUE: 'b' })).states).toEqual(states('failed'));
  expect(project.contents()).toEqual(['a']);
});

test('a test that lost a point fails, until an update removes its expectation', async () => {
  const project = projectWith(`test('one', ({ flow }) => {
    send(flow, 'a');
    if (value === 'a') flow.point('lost').end();
  });`);
  await project.vitest();
  expect((await project.vitest([], { VALUE: 'b' })).failures.one).toMatch(
    /log-lost-expected belongs to no point/,
  );
  // A variant may lack a point that the base still has.
  await project.vitest(['-u'], { VALUE: 'b', VALIDATEFLOW_VARIANT: 'other' });
  expect(project.expectations()).toHaveLength(2);
  expect((await project.vitest(['-u'], { VALUE: 'b' })).output).toMatch(/Deleted .*log-lost-expected/);
  expect(project.expectations()).toEqual([expect.stringContaining('log-out-expected')]);
});
