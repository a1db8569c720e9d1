import { Element } from '../../gst/element.js';
import { selectStreamsEvent } from '../../gst/events.js';
import { writtenValue } from '../../gst/value.js';
import { asInteger, asItems } from '../../syntax/field-values.js';
import { stringValue } from '../../syntax/structure.js';
import { defineAction } from '../define-action.js';
import type { RunningScenario } from '../running-scenario.js';
import { elementsOf } from '../targets.js';

const selectStreams = defineAction({
  name: 'select-streams',
  description:
    'Decides which streams will play, once an element such as decodebin3 offers some. The next action starts at once.',
  parameters: {
    indexes: {
      type: 'value',
      required: true,
      description: 'Counted from 0 in the order of the offer, as in `<0, 2>`.',
    },
    'n-calls': {
      type: 'integer',
      description:
        'How many such messages must come: 0 is one or more, and -1 any number. By default one collection must come, however often it is announced.',
    },
  },
  run({ indexes: written, 'n-calls': given }, context) {
    const { scenario } = context;
    const indexes = asItems(written).map(asInteger);
    const fail = (details: string): void => context.fail(details);
    const wanted = given ?? 1;
    let calls = 0;
    let lastOffer: string | undefined;
    const stop = scenario.watched.onMessage(({ type, source, streams = [] }) => {
      if (type === 'streams-selected' && wanted > 0 && calls >= wanted) stop();
      if (type !== 'stream-collection') return;
      // A source and each input of decodebin3 may all announce the same collection.
      const offer = JSON.stringify(streams);
      if (given !== undefined || offer !== lastOffer) calls++;
      lastOffer = offer;
      const ids = indexes.flatMap((index) => streams[index]?.id ?? []);
      if (ids.length < indexes.length)
        return fail(
          `The collection has ${streams.length} streams, too few for the indexes ${indexes.join(', ')}.`,
        );
      const receiver = source instanceof Element ? source : scenario.pipeline;
      return receiver.sendEvent(selectStreamsEvent(ids)).then(() => {});
    });
    scenario.atEnd(() => {
      if (wanted > 0 ? calls !== wanted : wanted === 0 && calls === 0)
        fail(`${calls} stream collections came, but n-calls asks for ${wanted || 'one or more'}.`);
    });
  },
});

type TrackType = 'audio' | 'video' | 'text';
/** From the current track and the number of tracks, to the wanted one. Undefined turns the type off. */
type Choose = ((current: number, count: number) => number) | undefined;

function chooser(index: string, type: TrackType): Choose {
  if (!/^[+-]?\d+$/.test(index))
    throw new Error(`index=${index} is not valid. Use a number, or +1 or -1 for a step.`);
  return (current, count) => {
    const wanted = /^[+-]/.test(index)
      ? (((current + Number(index)) % count) + count) % count
      : Number(index);
    if (wanted < count) return wanted;
    throw new Error(`There is no ${type} track ${index}: the stream has ${count}.`);
  };
}

async function switchInPlaybin(playbin: Element, type: TrackType, choose: Choose): Promise<void> {
  const flags = String(await playbin.get('flags'))
    .split('+')
    .filter((flag) => flag !== type);
  if (choose) {
    const index = choose(
      Math.max(0, Number(await playbin.get(`current-${type}`))),
      Number(await playbin.get(`n-${type}`)),
    );
    await playbin.set(`current-${type}`, writtenValue(index));
  }
  await playbin.set('flags', stringValue([...flags, ...(choose ? [type] : [])].join('+') || '0'));
}

async function switchBySelection(
  { pipeline, monitor, playback, inbox }: RunningScenario,
  type: TrackType,
  choose: Choose,
): Promise<void> {
  const { offeredStreams, selectedStreams } = monitor;
  const tracks = offeredStreams.filter((stream) => stream.type === type);
  const current = tracks.findIndex(({ id }) => selectedStreams.some((selected) => selected.id === id));
  const chosen = choose ? [tracks[choose(current, tracks.length)]!] : [];
  const ids = [...selectedStreams.filter((stream) => stream.type !== type), ...chosen].map(({ id }) => id);
  if (!(await pipeline.sendEvent(selectStreamsEvent(ids))))
    throw new Error('The pipeline refused the selection of streams.');
  const isSelected = (): boolean =>
    monitor.selectedStreams.length === ids.length &&
    monitor.selectedStreams.every(({ id }) => ids.includes(id));
  // The switch takes place as data flows.
  if (playback.target === 'playing') await inbox.until(isSelected);
}

async function switchInSelector(scenario: RunningScenario, type: TrackType, choose: Choose): Promise<void> {
  const carriesType = ({ pads }: Element): boolean =>
    pads.some(({ currentCaps }) => currentCaps?.startsWith(type));
  const selector = elementsOf(scenario).find(
    (element) => element.factoryName === 'input-selector' && carriesType(element),
  );
  if (!selector)
    throw new Error(`The pipeline is no playbin, and has no input-selector that carries ${type}.`);
  if (!choose) throw new Error('Only playbin and playbin3 can turn a type of track off.');
  const inputs = selector.pads
    .filter((pad) => !pad.isSource)
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const current = await selector.read('active-pad', ({ pointer }) =>
    inputs.findIndex(({ address }) => address === pointer),
  );
  await selector.set('active-pad', inputs[choose(Math.max(0, current), inputs.length)]!);
}

const switchTrack = defineAction({
  name: 'switch-track',
  description: 'Switches to another track, in playbin, playbin3 or an input-selector.',
  parameters: {
    type: { type: ['audio', 'video', 'text'], description: 'The type of track. audio by default.' },
    index: {
      type: 'string',
      description: '2 is the track numbered 2, and +2 or -2 moves by two tracks. +1 by default.',
    },
    disable: { type: 'boolean', description: 'Turns this type of track off instead.' },
  },
  run({ type = 'audio', index = '+1', disable = false }, { scenario }) {
    const choose = disable ? undefined : chooser(index, type);
    const { pipeline } = scenario;
    if (pipeline.is('GstPlayBin')) return switchInPlaybin(pipeline, type, choose);
    return (pipeline.is('GstPlayBin3') ? switchBySelection : switchInSelector)(scenario, type, choose);
  },
});

const setSubtitle = defineAction({
  name: 'set-subtitle',
  description: 'Gives playbin a subtitle file that is named after its media file.',
  parameters: {
    'subtitle-file': {
      type: 'string',
      required: true,
      description: "What follows the media file's name: .en.srt for clip.mkv.en.srt.",
    },
    'subtitle-dir': {
      type: 'string',
      description: 'A folder beside the media file, that holds the subtitles.',
    },
  },
  async run({ 'subtitle-file': ending, 'subtitle-dir': folder }, { scenario: { pipeline } }) {
    if (!pipeline.findProperty('suburi')) throw new Error('set-subtitle needs a playbin as the pipeline.');
    const media = String((await pipeline.get('current-uri')) ?? (await pipeline.get('uri')));
    const nameAt = media.lastIndexOf('/') + 1;
    const uri = `${media.slice(0, nameAt)}${folder ? `${encodeURI(folder)}/` : ''}${media.slice(nameAt)}${encodeURI(ending)}`;
    await pipeline.set('suburi', stringValue(uri));
  },
});

export const trackActions = [selectStreams, switchTrack, setSubtitle];
