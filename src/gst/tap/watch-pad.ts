// Taps one pad. The C side copies what is asked for; this side turns it into records.
import { checksumKind, digestAlgorithm } from '../../flow/options.js';
import type { CapsAnswer, FlowReturn, SerializedStructure } from '../../flow/records.js';
import { splitStructure } from '../../flow/serialized-structure.js';
import { recordText, recordValue } from '../../host/records.js';
import { currentProcess, perProcess } from '../../host/test-process.js';
import { takeCaps } from '../caps.js';
import type { Pointer } from '../declare.js';
import { knownOf } from '../descriptions.js';
import { c } from '../functions.js';
import { constants } from '../layouts.js';
import { openSslFiles } from '../library-files.js';
import { visibleLayout, type FrameLayout } from '../video/frame-layout.js';
import { inOrder, tap } from './queue.js';
import { BufferReader, type PadBuffer } from './read-buffer.js';
import { readEvent, type PadEvent } from './read-event.js';
import { followMetas, type MetaOptions } from './read-metas.js';
import { tapConstants as vf } from './record-layout.js';

/** Only what has a method here is sent by the tap. */
export interface PadWatcher {
  buffer?(record: PadBuffer): void | Promise<void>;
  event?(record: PadEvent): void | Promise<void>;
  /** A buffer list passed without being opened. */
  list?(length: number): void;
  /** The chain function of a sink pad returned. */
  chained?(): void;
  /** It returned an error. */
  failed?(record: FlowReturn): void;
  /** It returned, and it or a source pad of its element has another flow than `ok`. Takes the place of `failed`. */
  returned?(record: FlowReturn): void;
  /** A sink pad answered a caps query. To tell this, the tap makes queries of its own downstream. */
  capsAnswered?(record: CapsAnswer): void;
}

export interface WatchOptions extends MetaOptions {
  /** Deliver each record at once. Otherwise records wait for a batch, 5 ms at most. */
  readonly promptly?: boolean;
  /** The streaming thread waits until the watcher is done with each record, and for a promise that it returns. */
  readonly held?: boolean;
  /** Sends the bytes of each buffer, beside its digest if it has one. */
  readonly sendsBytes?: boolean;
  /** Makes each digest that of all the buffers so far. */
  readonly hashRunsOn?: boolean;
  /** Says which bytes count under these caps, and what they are converted to. Undefined for whole buffers. */
  readonly layoutFor?: (caps: SerializedStructure) => FrameLayout | undefined;
}

function watchBits(watcher: PadWatcher, options: WatchOptions): number {
  const wanted: [unknown, number][] = [
    ['buffer' in watcher, vf.VF_WATCH_BUFFERS],
    ['event' in watcher, vf.VF_WATCH_EVENTS],
    ['chained' in watcher, vf.VF_WATCH_CHAINED],
    ['failed' in watcher, vf.VF_WATCH_FAILURES],
    ['returned' in watcher, vf.VF_WATCH_FLOWS],
    ['capsAnswered' in watcher, vf.VF_WATCH_CAPS_ANSWERS],
    [options.sendsBytes ?? checksumKind(options).startsWith('raw-'), vf.VF_WATCH_CONTENT],
    [options.hashRunsOn, vf.VF_WATCH_RUNNING_HASH],
    [options.layoutFor, vf.VF_WATCH_HELD_CAPS],
    [options.recordBufferLists, vf.VF_WATCH_LISTS],
    [options.loggedUpstreamEventTypes?.includes('qos'), vf.VF_WATCH_QOS],
    [options.promptly, vf.VF_WATCH_PROMPTLY],
    [options.held, vf.VF_WATCH_HELD],
    [options.extraSerializedMetas, vf.VF_WATCH_SERIALIZED_METAS],
  ];
  return wanted.reduce((bits, [isWanted, bit]) => (isWanted ? bits | bit : bits), 0);
}

function readCapsAnswer(json: string): CapsAnswer {
  const [filter = [], answer = [], downstream = []] = (JSON.parse(json) as string[][]).map((caps) =>
    caps.map(splitStructure),
  );
  return { filter, answer, downstream };
}

const hashTypes = {
  md5: constants.G_CHECKSUM_MD5,
  sha1: constants.G_CHECKSUM_SHA1,
  sha256: constants.G_CHECKSUM_SHA256,
  sha512: constants.G_CHECKSUM_SHA512,
  none: -1,
} as const;

const prepareTap = perProcess(() => {
  tap.vf_name_openssl(openSslFiles(currentProcess().host.greeting?.system).join('\n'));
  followMetas();
});

/** Returns the function that ends the watch. */
export function watchPad(pad: Pointer, watcher: PadWatcher, given: WatchOptions = {}): () => Promise<void> {
  const hashesVisible = given.checksumContent === 'visible' && checksumKind(given) !== 'none';
  const options = hashesVisible ? { layoutFor: visibleLayout, ...given } : given;
  const layoutFor = (caps: SerializedStructure | undefined): Buffer | null =>
    (caps && options.layoutFor?.(caps)?.struct) ?? null;
  const receiveEvent = (event: PadEvent): void | Promise<void> => {
    if (event.type === 'caps' && options.layoutFor)
      tap.vf_set_frame_layout(id, pad, layoutFor(event.structure));
    return watcher.event?.(event);
  };
  const process = currentProcess();
  const known = knownOf(pad);
  const buffers = new BufferReader(options, known.description.isSource ?? false);
  const id = process.addReceiver((batch, at, kind) => {
    if (kind === vf.VF_RECORD_BUFFER) return watcher.buffer?.(buffers.read(batch, at));
    if (kind === vf.VF_RECORD_EVENT) return receiveEvent(readEvent(batch, at));
    if (kind === vf.VF_RECORD_LIST) watcher.list?.(Number(recordValue(batch, at)));
    else if (kind === vf.VF_RECORD_CHAINED) watcher.chained?.();
    else if (kind === vf.VF_RECORD_FLOW)
      watcher[watcher.returned ? 'returned' : 'failed']?.(JSON.parse(recordText(batch, at)) as FlowReturn);
    else watcher.capsAnswered?.(readCapsAnswer(recordText(batch, at)));
  });
  prepareTap();
  const caps = options.layoutFor && takeCaps(c.gst_pad_get_current_caps(pad));
  const layout = layoutFor(caps === undefined ? undefined : splitStructure(caps));
  tap.vf_watch_pad(
    id,
    pad,
    watchBits(watcher, options),
    hashTypes[digestAlgorithm(options) ?? 'none'],
    layout,
  );
  return () => {
    if (known.claims > 0) tap.vf_unwatch_pad(id, pad);
    return inOrder(() => process.removeReceiver(id));
  };
}
