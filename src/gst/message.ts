// Bus messages as plain data.
import type { SerializedStructure } from '../flow/records.js';
import { splitStructure } from '../flow/serialized-structure.js';
import { takeString, type Pointer } from './declare.js';
import { stateOf, type Element, type State } from './element.js';
import { c } from './functions.js';
import { takeError } from './initialize.js';
import { constants, offsets } from './layouts.js';
import { readInt, readPointer, Slot } from './memory.js';
import { GObject } from './object.js';
import { watchBus } from './tap/notices.js';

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

function failedToNegotiate(message: Pointer): boolean {
  const [details, flow] = [new Slot(), new Slot()];
  c.gst_message_parse_error_details(message, details);
  const hasFlow = details.value !== 0n && c.gst_structure_get_int(details.value, 'flow-return', flow);
  return hasFlow && flow.int === constants.GST_FLOW_NOT_NEGOTIATED;
}

export function readProblem(message: Pointer, isError: boolean): Problem {
  const [error, debug] = [new Slot(), new Slot()];
  (isError ? c.gst_message_parse_error : c.gst_message_parse_warning)(message, error, debug);
  const { domain, code, message: text } = takeError(error.value);
  const isMissing = domain === 'gst-core-error-quark' && code === constants.GST_CORE_ERROR_MISSING_PLUGIN;
  const cause = isMissing
    ? 'missing-plugin'
    : isError && failedToNegotiate(message)
      ? 'not-negotiated'
      : 'other';
  return { message: text, debug: takeString(debug.value), cause };
}

function readStreams(count: number, streamAt: (index: number) => Pointer): Stream[] {
  return Array.from({ length: count }, (_, index) => streamAt(index)).map((stream) => ({
    id: c.gst_stream_get_stream_id(stream),
    type: c.gst_stream_type_get_name(c.gst_stream_get_stream_type(stream)),
  }));
}

function readDetails(message: Pointer, type: string): Partial<BusMessage> {
  const result = new Slot();
  switch (type) {
    case 'error':
    case 'warning':
      return { problem: readProblem(message, type === 'error') };
    case 'state-changed':
      c.gst_message_parse_state_changed(message, null, result, null);
      return { state: stateOf(result.int) };
    case 'stream-collection': {
      c.gst_message_parse_stream_collection(message, result);
      // The message keeps the collection, and the collection its streams.
      c.g_object_unref(result.value);
      const count = c.gst_stream_collection_get_size(result.value);
      return {
        streams: readStreams(count, (index) => c.gst_stream_collection_get_stream(result.value, index)),
      };
    }
    case 'streams-selected':
      return {
        streams: readStreams(c.gst_message_streams_selected_get_size(message), (index) => {
          const stream = c.gst_message_streams_selected_get_stream(message, index);
          c.g_object_unref(stream);
          return stream;
        }),
      };
    default:
      return {};
  }
}

export function messageType(message: Pointer): string {
  return c.gst_message_type_get_name(readInt(message, offsets['GstMessage.type']) >>> 0);
}

export function sourceAddress(message: Pointer): Pointer {
  return readPointer(message, offsets['GstMessage.src']);
}

function readMessage(message: Pointer): BusMessage {
  const [type, source] = [messageType(message), sourceAddress(message)];
  const structure = c.gst_message_get_structure(message);
  return {
    type,
    source: source ? GObject.of(source) : undefined,
    structure: structure ? splitStructure(c.gst_structure_to_string(structure)) : undefined,
    ...readDetails(message, type),
  };
}

/** The sender of a `stream-collection` waits for `handle`; other senders do not. */
export function watchMessages(
  pipeline: Element,
  handle: (message: BusMessage) => void | Promise<void>,
): void {
  const bus = c.gst_element_get_bus(pipeline.address);
  watchBus(bus, (message) => handle(readMessage(message)));
  c.g_object_unref(bus);
}
