import { existsSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { createFlow, FlowError } from '../../src/index.js';
import { eos, flowProject, linesFor, logsOf, sha1, text, writeAll } from './helpers.js';

const expectation = 'flows/log-out-expected';

function run(project, chunks, settings = {}) {
  const flow = project.flow({ buffersChecksum: 'raw-text', ...settings });
  writeAll(flow, 'out', chunks);
  return flow.verify();
}

describe('verifying', () => {
  test('records, passes, fails with the explanation, and rewrites when told to', async () => {
    const project = flowProject();
    expect(await run(project, ['a'])).toMatchObject({ outcome: 'skipped', flows: [{ status: 'recorded' }] });
    expect(await run(project, ['a'])).toMatchObject({ outcome: 'passed', flows: [{ status: 'matched' }] });

    const error = await run(project, ['b']).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(FlowError);
    expect(error.message).toMatch(
      /out: does not match[^]*-buffer: content=a[^]*validateflow review --logs-dir/,
    );
    expect(error.flows[0].explanation.firstDifference.line).toBe(1);
    expect(project.read(expectation)).toBe(`${text('a')}\n${eos}\n`);

    expect((await run(project, ['b'], { generateExpectations: true })).outcome).toBe('skipped');
    expect(project.read(expectation)).toBe(`${text('b')}\n${eos}\n`);
  });

  test('never writes in CI, even when the code asks to', async () => {
    const project = flowProject();
    vi.stubEnv('CI', 'true');
    await expect(run(project, ['a'], { generateExpectations: true })).rejects.toThrow('does not exist');
    expect(project.list()).toEqual([]);
  });

  test('records no new point while another does not match', async () => {
    const project = flowProject();
    await run(project, ['a']);
    const flow = project.flow({ buffersChecksum: 'raw-text' });
    writeAll(flow, 'out', ['b']);
    writeAll(flow, 'new', ['c']);
    await expect(flow.verify()).rejects.toThrow('out: does not match');
    expect(project.list('flows')).toEqual(['log-out-expected']);
  });

  test.each([undefined, true])(
    'names the expectation of a point that is gone (generating: %s)',
    async (generateExpectations) => {
      const project = flowProject();
      await run(project, ['a']);
      const flow = project.flow({ generateExpectations });
      writeAll(flow, 'renamed', ['a']);
      await expect(flow.verify()).rejects.toThrow(`${expectation} belongs to no point`);
      expect(project.list('flows')).toEqual(['log-out-expected']);
    },
  );

  test('a discard after verifying has begun changes nothing', async () => {
    const flow = flowProject().flow();
    writeAll(flow, 'out', ['a']);
    const verification = flow.verify();
    flow.discard();
    expect((await verification).outcome).toBe('skipped');
  });

  test.each([
    ['tapped nothing', () => {}],
    ['has not ended. Read the stream', (flow) => flow.tap('out', new PassThrough()).write('a')],
    ['has not ended. Call end()', (flow) => flow.point('out').write('a')],
    ['was discarded', (flow) => (writeAll(flow, 'out', ['a']), flow.discard())],
    [
      'Nothing was logged',
      (flow) => {
        const point = flow.point('out', { recordBuffers: false, ignoredEventTypes: ['eos'] });
        flow.checkpoint('alone');
        point.write('a');
        point.end();
      },
    ],
  ])('refuses a flow that checks nothing: %s', async (message, feed) => {
    const project = flowProject();
    const flow = project.flow();
    feed(flow);
    await expect(flow.verify()).rejects.toThrow(message);
    expect(existsSync(project.path('flows'))).toBe(false);
    expect(project.list().filter((file) => file.endsWith('.tmp'))).toEqual([]);
  });

  test('refuses whatever comes afterwards', async () => {
    const flow = flowProject().flow();
    const point = flow.point('out');
    point.end();
    await flow.verify();
    for (const late of [() => point.write('a'), () => flow.checkpoint(), () => flow.point('other')]) {
      expect(late).toThrow('came after the flow was verified');
    }
  });
});

describe('checkpoints and events', () => {
  test('a checkpoint lands in every log at one moment', async () => {
    const logs = await logsOf((flow) => {
      const [left, right] = [flow.point('left'), flow.point('right')];
      left.write('1');
      flow.checkpoint('half');
      right.write('2');
      left.end();
      right.end();
    });
    expect(logs).toEqual({
      left: [text(1), 'CHECKPOINT: half', eos],
      right: ['CHECKPOINT: half', text(2), eos],
    });
  });

  test('events are spelled as GStreamer spells them, and filtered', async () => {
    const filters = { ignoredFields: { config: ['session'] }, ignoredEventTypes: ['noise'] };
    const logs = await logsOf((flow) => {
      const point = flow.point('out', filters);
      flow.event('out', 'config', { width: 64, rate: 0.5, codec: 'a b', session: 7, on: true });
      flow.event('out', 'noise');
      point.end();
    });
    expect(logs.out).toEqual([
      'event config: config, codec=(string)"a b", on=(boolean)true, rate=(double)0.5, width=(int)64;',
      eos,
    ]);
  });
});

describe('options', () => {
  const readChunk = () => ({ pts: 0 });
  const pts = 'pts=0:00:00.000000000';

  test.each([
    [{}, [`buffer: checksum=${sha1('a')}, ${pts}`]],
    [{ buffersChecksum: false }, [`buffer: ${pts}`]],
    [{ loggedFields: { buffer: ['pts'] } }, [`buffer: ${pts}`]],
    [{ ignoredFields: { buffer: ['checksum'] } }, [`buffer: ${pts}`]],
    [{ ignoredFields: { buffer: ['pts'] } }, [`buffer: checksum=${sha1('a')}`]],
    [{ recordBuffers: false }, []],
  ])('%j', async (options, lines) => {
    expect(await linesFor(['a'], { readChunk, ...options })).toEqual(lines);
  });

  test.each([
    [(flow) => flow.point('a', { bufferChecksum: true }), /Unknown flow option.*buffersChecksum/],
    [(flow) => flow.point('a', { frame: 0 }), 'frame: 0 is not valid'],
    [(flow) => flow.point(''), 'point name'],
    [(flow) => (flow.point('a:b'), flow.point('A/b')), 'would share one log'],
    [(flow) => flow.checkpoint('a\nb'), 'one line of text'],
    [(flow) => (flow.point('out'), flow.event('otu', 'x')), /no point "otu".*out/],
    [(flow) => (flow.point('out'), flow.event('out', 'a b')), 'event type'],
    [() => createFlow({}), 'expectationsDir: undefined is not valid'],
    [() => createFlow(), 'options: undefined is not valid'],
  ])('bad input is named: %#', (misuse, message) => {
    const flow = flowProject().flow();
    expect(() => misuse(flow)).toThrow(message);
    flow.discard();
  });

  test('no name leads out of the folder', async () => {
    const project = flowProject();
    const flow = project.flow();
    writeAll(flow, '../../up', ['a']);
    await flow.verify();
    expect(project.list('flows')).toEqual(['log-..-..-up-expected']);
  });
});
