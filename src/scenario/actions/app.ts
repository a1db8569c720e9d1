import type { Element } from '../../gst/element.js';
import { Sample } from '../../gst/sample.js';
import { watchPad } from '../../gst/tap/watch-pad.js';
import { writtenValue } from '../../gst/value.js';
import { messageOf } from '../../support/input-error.js';
import { defineAction, type ActionArguments } from '../define-action.js';
import type { RunningScenario } from '../running-scenario.js';
import { elementNamed, padNamed } from '../targets.js';
import { fillModes, generate, newCounter, readSegment, readSlice } from './appsrc-content.js';

const appsrcName = { type: 'string', required: true, description: 'The appsrc.' } as const;

function appElement(scenario: RunningScenario, name: string, factory: 'appsrc' | 'appsink'): Element {
  const element = elementNamed(scenario, name);
  if (element.is(factory === 'appsrc' ? 'GstAppSrc' : 'GstAppSink')) return element;
  throw new Error(`${name} is a ${element.factoryName}, but this action needs an ${factory}.`);
}

async function feed(
  appsrc: Element,
  signal: 'push-sample' | 'end-of-stream',
  sample?: Sample,
): Promise<void> {
  const flow = await appsrc.emit(
    signal,
    sample ? [{ boxed: sample.address }] : [],
    (result) => result.plain,
    'blocking',
  );
  sample?.free();
  if (flow !== 'ok') throw new Error(`${appsrc.name} refused ${signal}: its flow is ${String(flow)}.`);
}

/** For each appsrc, the pushes that the next element has yet to finish with, oldest first. */
const pushesUnderWay = (): Map<Element, (() => void)[]> => new Map();

function whenChained(scenario: RunningScenario, appsrc: Element): Promise<void> {
  let waiting = scenario.kept(pushesUnderWay).get(appsrc);
  if (!waiting) {
    const { peer } = padNamed(appsrc, 'src');
    if (!peer) throw new Error(`${appsrc.name} is not linked to anything.`);
    const pushes: (() => void)[] = (waiting = []);
    scenario.kept(pushesUnderWay).set(appsrc, pushes);
    watchPad(peer.address, {
      chained: () => pushes.shift()?.(),
      event: ({ type }) => void (type === 'flush-stop' && pushes.splice(0).forEach((done) => done())),
    });
  }
  return new Promise((resolve) => waiting.push(resolve));
}

const pushParameters = {
  'target-element-name': appsrcName,
  'file-name': { type: 'string', description: 'Reads the bytes from this file.' },
  'fill-mode': {
    type: fillModes,
    description:
      'file, the default, reads file-name. zero gives zeros, counter gives numbers that count up, and nothing is the same as zero.',
  },
  'from-appsink': {
    type: 'string',
    description: 'Passes on what this appsink receives next. One in a sub-pipeline is named as in side/out.',
  },
  offset: { type: 'integer', description: 'Skips this many bytes of the file.' },
  size: { type: 'integer', description: 'In bytes. By default the rest of the file, or 1000.' },
  caps: { type: 'caps', description: 'Announces these caps before the buffer.' },
  pts: { type: 'time', description: 'Its presentation time.' },
  dts: { type: 'time', description: 'Its decoding time.' },
  duration: { type: 'time', description: 'Its duration.' },
  segment: {
    type: 'value',
    description:
      'Its segment, as in [segment, format=time, stop=3.0]. The appsrc needs handle-segment-change=true.',
  },
} as const;

async function contentOf(
  args: ActionArguments<typeof pushParameters>,
  scenario: RunningScenario,
): Promise<Uint8Array | Sample> {
  const { 'from-appsink': appsink, 'fill-mode': mode = 'file', 'file-name': file, offset = 0 } = args;
  const size = args.size === -1 ? undefined : args.size;
  if (appsink !== undefined) {
    const sample = await scenario.inbox.besides(
      appElement(scenario, appsink, 'appsink').emit(
        'pull-sample',
        [],
        (result) => Sample.heldBy(result),
        'blocking',
      ),
    );
    if (sample) return sample;
    throw new Error(`${appsink} has no sample: it has ended, or has not started.`);
  }
  if (mode !== 'file') return generate(mode, scenario.kept(newCounter), size);
  if (file === undefined) throw new Error('fill-mode=file needs a file-name.');
  return readSlice(file, offset, size);
}

const push = defineAction({
  name: 'appsrc-push',
  description:
    'Feeds one buffer into the pipeline through an appsrc. Its bytes come from a file, a pattern or an appsink. Once the pipeline is in PAUSED or PLAYING, this returns only when the element behind the appsrc has taken the buffer.',
  parameters: pushParameters,
  verify: (has) =>
    ['file-name', 'fill-mode', 'from-appsink'].some(has)
      ? undefined
      : 'needs content. Add file-name, fill-mode or from-appsink.',
  async run(args, context) {
    const { scenario } = context;
    const appsrc = appElement(scenario, args['target-element-name'], 'appsrc');
    const segment = args.segment && readSegment(args.segment, String(await appsrc.get('format')));
    const content = await contentOf(args, scenario);
    const sample = Sample.create(content, { ...args, segment });
    if (content instanceof Sample) content.free();
    const chained = whenChained(scenario, appsrc);
    await feed(appsrc, 'push-sample', sample);
    if (['paused', 'playing'].includes(scenario.playback.target)) await scenario.inbox.besides(chained);
    else context.inBackground(chained);
  },
});

const endOfStream = defineAction({
  name: 'appsrc-eos',
  description: 'Ends the stream of an appsrc.',
  parameters: { 'target-element-name': appsrcName },
  run: (args, { scenario }) =>
    feed(appElement(scenario, args['target-element-name'], 'appsrc'), 'end-of-stream'),
});

const forward = defineAction({
  name: 'appsink-forward-to-appsrc',
  description:
    'Connects an appsink to an appsrc for the rest of the test: what one receives, the other sends. An element of a sub-pipeline is named as in side/out.',
  parameters: {
    sink: { type: 'string', required: true, description: 'The appsink.' },
    src: appsrcName,
    'forward-eos': {
      type: 'boolean',
      description: 'With false, the appsrc stays open when the appsink gets EOS.',
    },
  },
  async run({ sink, src, 'forward-eos': forwardsEos = true }, context) {
    const { scenario } = context;
    const [appsink, appsrc] = [appElement(scenario, sink, 'appsink'), appElement(scenario, src, 'appsrc')];
    const drain = async (): Promise<void> => {
      for (
        let sample;
        (sample = await appsink.emit(
          'try-pull-sample',
          [writtenValue(0)],
          (result) => Sample.heldBy(result),
          'blocking',
        ));
      ) {
        await feed(appsrc, 'push-sample', sample);
      }
    };
    let last = Promise.resolve();
    const inTurn = (step: () => Promise<void>): Promise<void> =>
      (last = last
        .then(step)
        .catch((error: unknown) => void (scenario.inbox.isClosed || context.fail(messageOf(error)))));
    appsink.on('new-sample', () => inTurn(drain));
    if (forwardsEos) appsink.on('eos', () => inTurn(() => drain().then(() => feed(appsrc, 'end-of-stream'))));
    await appsink.set('emit-signals', writtenValue(true));
    await inTurn(drain);
  },
});

export const appActions = [push, endOfStream, forward];
