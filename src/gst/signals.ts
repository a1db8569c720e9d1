// Finds the signals of an object, and watches them.
import { recordText } from '../host/records.js';
import { currentProcess } from '../host/test-process.js';
import { declare, type Pointer } from './declare.js';
import { remember, type Description } from './descriptions.js';
import { c } from './functions.js';
import { constants, offsets, sizes } from './layouts.js';
import { readBytes, Slot } from './memory.js';
import { remembered } from './remembered.js';

const native = declare('tap', {
  vf_watch_emission: ['uint64', 'uint', 'pointer', 'uint', 'uint'],
  vf_watch_signal: ['uint64', 'uint', 'pointer', 'string'],
});

export interface Signal {
  readonly id: number;
  readonly detail: number;
  readonly flags: number;
  readonly resultType: Pointer | undefined;
  parameterTypes(): Pointer[];
}

/** The arguments of a signal. 0 is the instance. */
export interface SignalArguments {
  /** The address of its GValue. */
  (index: number): Pointer;
  /** The object that it holds. */
  object(index: number): Pointer;
}

export type SignalHandler = (argument: SignalArguments) => void | Promise<void>;

function lookUpSignal(type: Pointer, name: string): Signal | undefined {
  const [id, detail] = [new Slot(), new Slot()];
  if (!c.g_signal_parse_name(name, type, id, detail, true)) return undefined;
  const query = Buffer.alloc(sizes.GSignalQuery);
  c.g_signal_query(id.int, query);
  const typeAt = (bytes: Buffer, at: number): Pointer =>
    bytes.readBigUInt64LE(at) & ~BigInt(constants.G_SIGNAL_TYPE_STATIC_SCOPE);
  const resultType = typeAt(query, offsets['GSignalQuery.return_type']);
  return {
    ...{ id: id.int, detail: detail.int, flags: query.readUInt32LE(offsets['GSignalQuery.signal_flags']) },
    resultType: resultType === BigInt(constants.G_TYPE_NONE) ? undefined : resultType,
    parameterTypes() {
      const count = query.readUInt32LE(offsets['GSignalQuery.n_params']);
      const types = readBytes(query.readBigUInt64LE(offsets['GSignalQuery.param_types']), count * 8);
      return Array.from({ length: count }, (_, index) => typeAt(types, index * 8));
    },
  };
}

export function findSignal(type: Pointer, name: string): Signal | undefined {
  return remembered(`signal ${name} of ${type}`, () => lookUpSignal(type, name));
}

function addReceiver(handle: SignalHandler): number {
  return currentProcess().addReceiver((batch, at) => {
    const written = JSON.parse(recordText(batch, at)) as [string, Description | null][];
    const objects = written.map(([, object]) => (object ? remember(object) : 0n));
    const valueOf = (index: number): Pointer => BigInt(written[index]![0]);
    return handle(Object.assign(valueOf, { object: (index: number) => objects[index]! }));
  });
}

/** Watches a signal that is known to exist and to have no result, for good. It costs no round trip. */
export function followSignal(instance: Pointer, name: string, handle: SignalHandler): void {
  native.vf_watch_signal.send(addReceiver(handle), instance, name);
}

/**
 * The emitting thread waits until `handle` is done, and runs the calls that it makes. So a watched signal must only
 * ever be set off by an asynchronous call. Returns the function that stops watching.
 */
export function watchSignal(
  instance: Pointer,
  name: string,
  signal: Signal,
  handle: SignalHandler,
): () => void {
  const receiver = addReceiver(handle);
  let watch = signal.resultType
    ? native.vf_watch_emission(receiver, instance, signal.id, signal.detail)
    : native.vf_watch_signal(receiver, instance, name);
  return () => {
    if (watch && signal.resultType) c.g_signal_remove_emission_hook(signal.id, watch);
    else if (watch) c.g_signal_handler_disconnect(instance, watch);
    watch = 0n;
    currentProcess().removeReceiver(receiver);
  };
}
