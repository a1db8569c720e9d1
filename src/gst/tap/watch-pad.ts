// Taps one pad. The C side copies what is asked for; this side turns it into records.
import { checksumKind, digestAlgorithm, type FlowOptions } from '../../flow/options.js';
import type { Pointer } from '../declare.js';
import { hashArguments } from './hash-functions.js';
import { addReceiver, inOrder, removeReceiver, tap, theQueue } from './queue.js';
import { BufferReader, type PadBuffer } from './read-buffer.js';
import { readEvent, type PadEvent } from './read-event.js';
import { needsLiveMetas } from './read-metas.js';
import { recordText, recordValue, tapConstants as vf, type Batch } from './record-layout.js';

/** Only what has a method here is sent by the tap. */
export interface PadWatcher {
  buffer?(record: PadBuffer): void | Promise<void>;
  event?(record: PadEvent): void;
  /** A buffer list passed without being opened. */
  list?(length: number): void;
  /** The chain function of a sink pad returned. */
  chained?(): void;
  /** The pad refused caps, or found none that fit the filter of a caps query. */
  refusal?(caps: string, isCapsQuery: boolean): void;
}

export interface WatchOptions extends FlowOptions {
  /** Deliver each record at once. Otherwise records wait for a batch, 5 ms at most. */
  readonly promptly?: boolean;
  /** The streaming thread waits until the watcher is done with each record, and for a promise that it returns. */
  readonly held?: boolean;
}

function watchBits(watcher: PadWatcher, options: WatchOptions): number {
  const wanted: [unknown, number][] = [
    ['buffer' in watcher, vf.VF_WATCH_BUFFERS],
    ['event' in watcher, vf.VF_WATCH_EVENTS],
    ['chained' in watcher, vf.VF_WATCH_CHAINED],
    ['refusal' in watcher, vf.VF_WATCH_REFUSALS],
    [checksumKind(options).startsWith('raw-'), vf.VF_WATCH_CONTENT],
    [options.recordBufferLists, vf.VF_WATCH_LISTS],
    [options.loggedUpstreamEventTypes?.includes('qos'), vf.VF_WATCH_QOS],
    [options.promptly, vf.VF_WATCH_PROMPTLY],
    [options.held || needsLiveMetas(options), vf.VF_WATCH_HELD],
  ];
  return wanted.reduce((bits, [isWanted, bit]) => (isWanted ? bits | bit : bits), 0);
}

/** Returns the function that ends the watch. The pad must still be alive when that is called. */
export function watchPad(pad: Pointer, watcher: PadWatcher, options: WatchOptions = {}): () => Promise<void> {
  const buffers = new BufferReader(options);
  const id = addReceiver((batch: Batch, at, kind) => {
    if (kind === vf.VF_RECORD_BUFFER) return watcher.buffer?.(buffers.read(batch, at));
    if (kind === vf.VF_RECORD_EVENT) watcher.event?.(readEvent(batch, at));
    else if (kind === vf.VF_RECORD_LIST) watcher.list?.(Number(recordValue(batch, at)));
    else if (kind === vf.VF_RECORD_CHAINED) watcher.chained?.();
    else watcher.refusal?.(recordText(batch, at), recordValue(batch, at) !== 0n);
  });
  const listener = tap.vf_watch_pad(
    theQueue(),
    id,
    pad,
    watchBits(watcher, options),
    ...hashArguments(digestAlgorithm(options)),
  );
  return () => {
    tap.vf_unwatch_pad(listener);
    return inOrder(() => removeReceiver(id));
  };
}
