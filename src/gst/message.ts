// Bus messages as plain data.
import type { SerializedStructure } from '../flow/records.js';
import { plainField, splitStructure } from '../flow/serialized-structure.js';
import { recordText } from '../host/records.js';
import { currentProcess } from '../host/test-process.js';
import { remember, type Description } from './descriptions.js';
import { Element, stateNames, type State } from './element.js';
import { constants } from './layouts.js';
import { GObject } from './object.js';
import { tap } from './tap/queue.js';

export interface Problem {
  readonly message: string;
  readonly debug: string;
  readonly cause: 'missing-plugin' | 'not-negotiated' | 'other';
}

export interface Stream {
  readonly id: string;
  /** Such as `audio`. */
  readonly type: string;
}

export interface BusMessage {
  /** Such as `async-done`. */
  readonly type: string;
  readonly source: GObject | undefined;
  readonly structure: SerializedStructure | undefined;
  /** Of an error or a warning. */
  readonly problem?: Problem;
  /** The new state, of `state-changed`. */
  readonly state?: State;
  /** Those on offer in `stream-collection`, and those in use in `streams-selected`. */
  readonly streams?: readonly Stream[];
}

/** As native/tap/notices.c writes it. */
interface WrittenMessage {
  readonly type: string;
  readonly source: Description | null;
  readonly structure: string | null;
  readonly problem?: Record<'domain' | 'message' | 'debug' | 'details', string | null> & { code: number };
  readonly streams?: readonly [id: string, type: string][];
}

function readProblem({
  domain,
  code,
  message,
  debug,
  details,
}: NonNullable<WrittenMessage['problem']>): Problem {
  const isMissing = domain === 'gst-core-error-quark' && code === constants.GST_CORE_ERROR_MISSING_PLUGIN;
  const flow = Number(plainField(splitStructure(details ?? ''), 'flow-return'));
  const cause = isMissing
    ? 'missing-plugin'
    : flow === constants.GST_FLOW_NOT_NEGOTIATED
      ? 'not-negotiated'
      : 'other';
  return { message: message ?? '', debug: debug ?? '', cause };
}

/** GStreamer 1.22 spells a state as `playing`, and older ones as `GST_STATE_PLAYING`. */
function newState(structure: SerializedStructure | undefined): State | undefined {
  const written = plainField(structure, 'new-state')?.toLowerCase();
  return stateNames.find((name) => written?.endsWith(name));
}

export function readMessage(text: string): BusMessage {
  const { type, source, problem, streams, ...written } = JSON.parse(text) as WrittenMessage;
  const structure = written.structure === null ? undefined : splitStructure(written.structure);
  return {
    type,
    source: source
      ? (source.types.includes('GstElement') ? Element : GObject).of(remember(source))
      : undefined,
    structure,
    problem: problem && readProblem(problem),
    state: type === 'state-changed' ? newState(structure) : undefined,
    streams: streams?.map(([id, streamType]) => ({ id, type: streamType })),
  };
}

/** Takes over the bus. The sender of a `stream-collection` waits for `handle`; other senders do not. */
export function watchMessages(
  pipeline: Element,
  handle: (message: BusMessage) => void | Promise<void>,
): void {
  const receiver = currentProcess().addReceiver((batch, at) => handle(readMessage(recordText(batch, at))));
  tap.vf_watch_bus(receiver, pipeline.address);
}

/** From now on, no pipeline tells of the `state-changed` and `stream-status` messages from inside it. They are most of all. */
export function skipRoutineMessages(): void {
  tap.vf_skip_routine_messages();
}
