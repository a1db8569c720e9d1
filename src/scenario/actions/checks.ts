import { formatTime } from '../../flow/time.js';
import { capsEqual, capsIntersect } from '../../gst/caps.js';
import type { Element } from '../../gst/element.js';
import { Sample } from '../../gst/sample.js';
import { defineAction } from '../define-action.js';
import type { RunningScenario } from '../running-scenario.js';
import { elementsOf, findOneTarget, needsTarget, padNamed, targetParameters } from '../targets.js';
import { checkColor, colorParameters } from './expected-color.js';

const checkPosition = defineAction({
  name: 'check-position',
  description: 'Fails unless playback stands at a given time.',
  parameters: {
    'expected-position': { type: 'time', required: true, description: 'The position, to the nanosecond.' },
  },
  async run({ 'expected-position': expected }, { scenario }) {
    const position = await scenario.pipeline.position();
    if (position === undefined)
      throw new Error('The pipeline does not know its position. Pause or play it first.');
    // Stored tests match these words.
    if (position !== expected)
      throw new Error(
        `Pipeline position doesn't match expectations got ${formatTime(position)} instead of ${formatTime(expected)}`,
      );
  },
});

const comparison = {
  type: ['intersect', 'equal'],
  description: 'How the caps are compared. intersect by default.',
} as const;

const checkPadCaps = defineAction({
  name: 'check-current-pad-caps',
  description: 'Fails unless a pad has negotiated the caps that you expect.',
  parameters: {
    ...targetParameters,
    pad: { type: 'string', required: true, description: 'The name of the pad.' },
    'expected-caps': { type: 'caps', description: 'Leave it out to require that nothing is negotiated yet.' },
    'comparison-mode': comparison,
    'comparison-type': { ...comparison, description: 'The same as comparison-mode.' },
    'comparision-mode': { ...comparison, description: 'The same, in the spelling that gst-validate reads.' },
  },
  verify: needsTarget,
  run(args, { scenario }) {
    const pad = padNamed(findOneTarget(scenario, args), args.pad);
    const [actual, expected] = [pad.currentCaps, args['expected-caps']];
    const mustEqual =
      (args['comparison-mode'] ?? args['comparison-type'] ?? args['comparision-mode']) === 'equal';
    const fits =
      actual === undefined || expected === undefined
        ? actual === expected
        : (mustEqual ? capsEqual : capsIntersect)(actual, expected);
    if (!fits)
      throw new Error(
        `The caps of ${pad.fullName} are ${actual ?? 'not set'}. Expected${mustEqual ? ' exactly' : ''}: ${expected ?? 'none'}.`,
      );
  },
});

function findSink(
  scenario: RunningScenario,
  name: string | undefined,
  factory: string | undefined,
  caps: string | undefined,
): Element {
  const hasCaps = ({ pads }: Element): boolean =>
    caps === undefined ||
    pads.some(({ currentCaps }) => currentCaps !== undefined && capsIntersect(currentCaps, caps));
  const sinks = elementsOf(scenario).filter((element) => element.findProperty('last-sample'));
  const fitting = sinks.filter(
    (sink) =>
      (name ?? sink.name) === sink.name &&
      (factory ?? sink.factoryName) === sink.factoryName &&
      hasCaps(sink),
  );
  // A sink bin and the sink inside it give the same sample.
  const distinct = fitting.filter((sink) => !sink.descendants.some((inner) => fitting.includes(inner)));
  if (distinct.length === 1) return distinct[0]!;
  const names = sinks.map((sink) => sink.name).join(', ') || 'none';
  throw new Error(
    `${distinct.length} sinks fit, but it must be one. Choose it with sink-name. The pipeline has: ${names}.`,
  );
}

const checkLastSample = defineAction({
  name: 'check-last-sample',
  description: 'Checks the last buffer that a sink received.',
  parameters: {
    checksum: { type: 'strings', description: 'The SHA-1 of its content, or a list of those allowed.' },
    'timecode-frame-number': { type: 'number', description: 'Its frame number, by its time code.' },
    ...colorParameters,
    'sink-name': { type: 'string', description: 'The sink with this name.' },
    'sink-factory-name': { type: 'string', description: 'The sink made by this factory.' },
    'sinkpad-caps': { type: 'caps', description: 'The sink whose caps fit these.' },
  },
  verify(has) {
    const idle = Object.keys(colorParameters).find((name) => has(name) && !has('expected-color'));
    if (idle) return `has ${idle}, which is only for expected-color. Add that, or remove ${idle}.`;
    if (['checksum', 'timecode-frame-number', 'expected-color'].some(has)) return undefined;
    return 'checks nothing. Add checksum, timecode-frame-number or expected-color.';
  },
  async run(args, { scenario }) {
    const sink = findSink(scenario, args['sink-name'], args['sink-factory-name'], args['sinkpad-caps']);
    const sample = await sink.read('last-sample', (value) => Sample.heldBy(value));
    if (!sample)
      throw new Error(`${sink.name} has no last sample. It needs enable-last-sample=true and a buffer.`);
    try {
      checkColor(sample, sink.name, args);
      const { checksum, 'timecode-frame-number': frame } = args;
      const actual = checksum === undefined ? undefined : sample.sha1;
      if (actual !== undefined && !checksum?.includes(actual))
        throw new Error(
          `The last buffer of ${sink.name} has the checksum ${actual}, not the expected ${checksum?.join(' or ')}.`,
        );
      if (frame === undefined || sample.frameNumber === BigInt(Math.round(frame))) return;
      const found =
        sample.frameNumber === undefined
          ? 'has no time code (add timecodestamper)'
          : `is frame ${sample.frameNumber}`;
      throw new Error(`The last buffer of ${sink.name} ${found}. Expected frame ${frame}.`);
    } finally {
      sample.free();
    }
  },
});

export const checkActions = [checkPosition, checkPadCaps, checkLastSample];
