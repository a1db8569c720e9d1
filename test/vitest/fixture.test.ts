// Each test drives a real Vitest process.
import path from 'node:path';
import { expect, test } from 'vitest';
import { projectWith } from './project.js';

test('a test goes through CI without a file, record, pass, fail and update', async () => {
  const project = projectWith(`
    test('matcher', async ({ flow }) => { send(flow, value); await expect(flow).toMatchFlow(); });
    test('no matcher', ({ flow }) => send(flow, value));`);
  const both = (state) => ({ matcher: state, 'no matcher': state });

  const ci = await project.vitest([], { CI: 'true' });
  expect(ci).toMatchObject({ code: 1, states: both('failed') });
  expect(ci.failures.matcher).toMatch(/does not exist.*Record it with: vitest run a\.test\.js --update/);
  expect(project.expectations()).toEqual([]);

  const first = await project.vitest();
  expect(first).toMatchObject({ code: 0, states: both('skipped') });
  expect(first.output).toContain('recorded the expectation of out');
  expect(project.expectations()[0]).toMatch(/^a\.test\.js\/matcher-[0-9a-f]{12}\/log-out-expected$/);

  expect(await project.vitest([], { CI: 'true' })).toMatchObject({ code: 0, states: both('passed') });

  const changed = await project.vitest([], { VALUE: 'b' });
  expect(changed).toMatchObject({ code: 1, states: both('failed') });
  expect(changed.output).toContain('+buffer: content=b');
  expect(project.contents()).toEqual(['a', 'a']);

  expect(await project.vitest(['-u'], { VALUE: 'b' })).toMatchObject({ code: 0, states: both('skipped') });
  expect(project.contents()).toEqual(['b', 'b']);
});

test('among concurrent tests, one that records neither skips nor hides one that fails', async () => {
  const project = projectWith(`
    const gate = () => { let open; return Object.assign(new Promise((resolve) => (open = resolve)), { open }); };
    const [lastHasStarted, firstHasMatched] = [gate(), gate()];
    describe.concurrent('all', () => {
      test('records ' + value, async ({ flow }) => {
        await lastHasStarted;
        send(flow, 'new');
        await expect(flow).toMatchFlow();
        firstHasMatched.open();
      });
      test('stays', async ({ flow }) => { await firstHasMatched; send(flow, 'same'); });
      test('changes', async ({ flow }) => {
        lastHasStarted.open();
        await firstHasMatched;
        send(flow, value);
        await expect(flow).toMatchFlow();
      });
    });`);
  expect(Object.values((await project.vitest()).states)).toEqual(['skipped', 'skipped', 'skipped']);
  expect(await project.vitest([], { VALUE: 'b' })).toMatchObject({
    code: 1,
    states: { 'all records b': 'skipped', 'all stays': 'passed', 'all changes': 'failed' },
  });
});

test('a test that fails in any other way fails, and records nothing', async () => {
  const project = projectWith(`
    test('soft before', async ({ flow }) => { expect.soft(1).toBe(2); send(flow, 'a'); await expect(flow).toMatchFlow(); });
    test('soft after', async ({ flow }) => { send(flow, 'a'); await expect(flow).toMatchFlow(); expect.soft(1).toBe(2); });
    test('throws after verify', async ({ flow }) => { send(flow, 'a'); await flow.verify(); throw new Error('late'); });
    test('finishing hook', ({ flow, onTestFinished }) => { send(flow, 'a'); onTestFinished(() => expect(1).toBe(2)); });
    test('timeout', { timeout: 1 }, ({ flow }) => (send(flow, 'a'), new Promise(() => {})));
    test('tapped nothing', ({ flow }) => {});
    test('not ended', ({ flow }) => flow.point('out').write('a'));
    test('negated', async ({ flow }) => { send(flow, 'a'); await expect(flow).not.toMatchFlow(); });
    test('not a flow', () => expect({}).toMatchFlow());
    describe('hook', () => {
      afterEach(() => expect(1).toBe(2));
      test('fails', ({ flow }) => send(flow, 'a'));
    });
    describe('options', () => {
      test[test.override ? 'override' : 'scoped']({ flowOptions: { bufferChecksum: true } });
      test('misspelled', ({ flow }) => send(flow, 'a'));
    });`);
  for (const args of [[], ['-u']]) {
    const { states, failures } = await project.vitest(args);
    expect(Object.values(states)).toEqual(Array(11).fill('failed'));
    expect(failures).toMatchObject({
      'soft before': expect.stringContaining('expected 1 to be 2'),
      'tapped nothing': expect.stringContaining('checks nothing'),
      negated: expect.stringContaining('cannot be negated'),
      'not a flow': expect.stringContaining('takes the "flow" fixture'),
      'options misspelled': expect.stringContaining('buffersChecksum'),
    });
    expect(project.expectations()).toEqual([]);
  }
});

test('a mismatch fails its test even when it is swallowed, not awaited or retried', async () => {
  const project = projectWith(`
    test('swallowed', async ({ flow }) => { send(flow, value); await flow.verify().catch(() => {}); });
    test('not awaited', ({ flow }) => { send(flow, value); expect(flow).toMatchFlow(); });
    test('soft', async ({ flow }) => { send(flow, value); await expect.soft(flow).toMatchFlow(); });
    test('retried', { retry: 2 }, ({ flow }) => send(flow, value));
    test('repeated', { repeats: 2 }, ({ flow }) => send(flow, value));
    test('beside a new point', async ({ flow }) => {
      send(flow, value);
      if (value !== 'a') flow.point('new').end();
      await expect(flow).toMatchFlow();
    });`);
  expect(Object.values((await project.vitest()).states)).toEqual(Array(6).fill('skipped'));
  expect(Object.values((await project.vitest([], { VALUE: 'b' })).states)).toEqual(Array(6).fill('failed'));
  expect(project.contents()).toEqual(Array(6).fill('a'));
});

test('a test that skips itself records nothing', async () => {
  const project = projectWith(`test('skips', ({ flow, skip }) => { send(flow, 'a'); skip(); });`);
  expect(await project.vitest()).toMatchObject({ code: 0, states: { skips: 'skipped' } });
  expect(project.expectations()).toEqual([]);
});

test('no two tests share a folder, whatever their names and their order', async () => {
  const names = [
    'same',
    'same',
    'Same',
    'a b',
    'a/b',
    '../../up',
    '..',
    'CON',
    '日本',
    '中国',
    'x'.repeat(400),
  ];
  const project = projectWith(`
    ${JSON.stringify(names)}.forEach((name, index) => test(name, ({ flow }) => send(flow, String(index))));
    describe('a', () => test('b', ({ flow }) => send(flow, 'nested')));`);
  await project.vitest();
  expect(new Set(project.contents()).size).toBe(names.length + 1);
  for (const file of project.expectations())
    expect(path.dirname(file)).toMatch(/^a\.test\.js\/[a-z0-9-]{1,73}$/);
  for (const seed of [1, 2]) {
    const { results } = await project.vitest(['--sequence.shuffle.tests', `--sequence.seed=${seed}`]);
    expect(results.map(({ status }) => status)).toEqual(Array(names.length + 1).fill('passed'));
  }
});

test('the config can set the folder and the options for every test', async () => {
  const flowOptions = { expectationsRoot: 'kept', ignoredEventTypes: ['eos'] };
  const project = projectWith(`test('one', ({ flow }) => send(flow, 'a'));`, {
    'vitest.config.js': `export default ${JSON.stringify({ test: { provide: { flowOptions } } })}`,
  });
  await project.vitest();
  expect(project.list('kept').map((file) => project.read(`kept/${file}`))).toEqual(['buffer: content=a\n']);
});

test('a flow from createFlow that is never verified fails its test', async () => {
  const project = projectWith(`
    import { createFlow } from 'validateflow';
    test('forgets', () => send(createFlow({ expectationsDir: 'flows' }), 'a'));`);
  expect((await project.vitest()).failures.forgets).toContain('was never verified');
});

test.each([
  ['', 1],
  ['await flow.verify();', 0],
])(
  'among concurrent tests, a flow from createFlow that ends with "%s" exits with %i',
  async (ending, code) => {
    const project = projectWith(`
    import { createFlow } from 'validateflow';
    let open;
    const otherHasFinished = new Promise((resolve) => (open = resolve));
    test.concurrent('slow', async () => {
      const flow = createFlow({ expectationsDir: 'flows' });
      await otherHasFinished;
      send(flow, 'a');
      ${ending}
    });
    test.concurrent('quick', ({ onTestFinished }) => onTestFinished(() => void setImmediate(open)));`);
    expect(await project.vitest()).toMatchObject({ code, states: { quick: 'passed' } });
  },
);
