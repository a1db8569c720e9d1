// What `meta` and the `core` configs say about how a pipeline is driven.
import type { State } from '../gst/element.js';
import { asClockTime, noTime } from '../syntax/clock-time.js';
import { asBoolean, asChoice, asInteger, asText, optional } from '../syntax/field-values.js';
import type { Field, Structure } from '../syntax/structure.js';

export interface Settings {
  readonly handlesStates: boolean;
  readonly targetState: State;
  readonly ignoreEos: boolean;
  readonly allowErrors: boolean;
  readonly ignoreInvalidPositions: boolean;
  readonly useSystemClock: boolean;
  readonly failOnMissingPlugin: boolean;
  readonly baseTime?: bigint;
  readonly startTime?: bigint;
  /** For `$(duration)`, where the pipeline cannot tell. */
  readonly mediaDuration?: bigint;
  readonly maxLatency?: bigint;
  readonly maxDropped?: number;
  /** A pattern for the name of the pipeline that the scenario is meant for. */
  readonly pipelineName?: string;
  /** Milliseconds between looks at the position, while an action waits for its playback-time. */
  readonly pollInterval: number;
  /** An application answers the pipeline's messages itself, such as buffering and latency. */
  readonly belongsToProgram?: boolean;
}

/** A core config overrides `meta`. Otherwise the first that has a field decides. */
export function readSettings(metas: readonly Structure[], core: readonly Structure[]): Settings {
  const sources = [...core, ...metas];
  const setting = <T>(name: string, read: (field: Field) => T): T | undefined =>
    sources.map((source) => optional(source, name, read)).find((value) => value !== undefined);
  const flag = (name: string): boolean => setting(name, asBoolean) ?? false;
  const [maxLatency, maxDropped] = [setting('max-latency', asClockTime), setting('max-dropped', asInteger)];
  return {
    handlesStates: flag('handles-states'),
    targetState:
      setting('target-state', (field) => asChoice(field, ['null', 'ready', 'paused', 'playing'])) ??
      'playing',
    ignoreEos: flag('ignore-eos'),
    allowErrors: flag('allow-errors'),
    ignoreInvalidPositions: flag('ignore-invalid-positions'),
    useSystemClock: flag('use-system-clock'),
    failOnMissingPlugin: setting('fail-on-missing-plugin', asBoolean) ?? true,
    baseTime: setting('base-time', asClockTime),
    startTime: setting('start-time', asClockTime),
    maxLatency: maxLatency === noTime ? undefined : maxLatency,
    maxDropped: maxDropped === -1 ? undefined : maxDropped,
    pipelineName: setting('pipeline-name', asText),
    pollInterval: setting('scenario-action-execution-interval', asInteger) ?? 10,
  };
}

/** The fields of `meta` that cannot make a test check less. Most only describe a scenario to a launcher. */
export const descriptiveFields: readonly string[] = [
  ...['summary', 'duration', 'seek', 'need-clock-sync', 'reverse-playback', 'min-media-duration'],
  ...['min-audio-track', 'min-video-track', 'min-subtitle-track', 'tested-elements', 'needs_preroll'],
  ...['live_content_compatible', 'live_content_required'],
];

/** Those that only the `meta` of a test file is asked for. */
export const testFields: readonly string[] = [
  'args',
  'configs',
  'expected-issues',
  'scenario',
  'tool',
  'overrides',
  'features-rank',
];

/** The fields that `meta` may have. */
export const metaFields: readonly string[] = [
  ...testFields,
  ...['handles-states', 'target-state', 'ignore-eos', 'allow-errors', 'ignore-invalid-positions'],
  ...['use-system-clock', 'base-time', 'start-time', 'max-latency', 'max-dropped', 'is-config'],
  ...['pipeline-name', 'actions-on-idle', 'monitor-all-pipelines'],
  ...descriptiveFields,
];

export const isMeta = ({ name }: Structure): boolean => name === 'meta' || name === 'description';
