// Bus messages, signals and GLib's log. They arrive in order with the data.
import type { Pointer } from '../declare.js';
import { c } from '../functions.js';
import { constants, sizes } from '../layouts.js';
import { addReceiver, removeReceiver, tap, theQueue } from './queue.js';
import { recordOffsets, recordText, recordValue } from './record-layout.js';

/** The message is freed when `handle` returns. Returns the id of the receiver. */
export function watchBus(bus: Pointer, handle: (message: Pointer) => void | Promise<void>): number {
  const id = addReceiver((batch, at) => {
    const message = recordValue(batch, at);
    try {
      return handle(message);
    } finally {
      c.gst_mini_object_unref(message);
    }
  });
  tap.vf_watch_bus(theQueue(), id, bus);
  return id;
}

/** Gives the GValue of a signal's argument; 0 is the instance. */
export type SignalArguments = (index: number) => Pointer;

/**
 * The emitting thread waits until `handle` is done, so a watched signal must only ever be set off by an
 * asynchronous call. Returns the function that disconnects it.
 */
export function watchSignal(
  instance: Pointer,
  signal: string,
  handle: (argument: SignalArguments) => void | Promise<void>,
): () => void {
  const id = addReceiver(({ view }, at) => {
    if (view.getBigUint64(at + recordOffsets['VfHeader.hold'], true) === 0n) {
      throw new Error(`The signal ${signal} was emitted by a synchronous call, so its arguments are gone.`);
    }
    const values = view.getBigUint64(at + recordOffsets['VfSignalRecord.parameters'], true);
    return handle((index) => values + BigInt(index * sizes.GValue));
  });
  let handler = tap.vf_watch_signal(theQueue(), id, instance, signal);
  return () => {
    if (handler) c.g_signal_handler_disconnect(instance, handler);
    handler = 0n;
    removeReceiver(id);
  };
}

/** Takes over GLib's warnings and criticals for the whole process. */
export function watchLog(handle: (level: 'critical' | 'warning', text: string) => void): void {
  const id = addReceiver((batch, at) => {
    const isCritical = Number(recordValue(batch, at)) & constants.G_LOG_LEVEL_CRITICAL;
    handle(isCritical ? 'critical' : 'warning', recordText(batch, at));
  });
  tap.vf_watch_log(theQueue(), id);
}
