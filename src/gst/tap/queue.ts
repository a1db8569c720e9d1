// The JavaScript end of the tap's one queue: hands each record to its receiver, in the order of writing.
import { bindAll, type Pointer } from '../declare.js';
import { koffi, library, type LibraryName } from '../library.js';
import { recordOffsets, recordValue, type Batch } from './record-layout.js';

/** A thread that waits for its record goes on when the returned promise settles. */
export type Receiver = (batch: Batch, at: number, kind: number) => void | Promise<void>;

export const tap = bindAll(
  'tap',
  {
    vf_call: ['void', 'pointer', 'uint', 'pointer', 'pointer'],
    vf_mark: ['void', 'pointer', 'uint'],
    vf_queue_new: ['pointer', 'pointer'],
    vf_release: ['void', 'pointer', 'pointer'],
    vf_unwatch_pad: ['void', 'pointer'],
    vf_watch_bus: ['void', 'pointer', 'uint', 'pointer'],
    vf_watch_log: ['void', 'pointer', 'uint'],
    vf_watch_pad: [
      'pointer',
      'pointer',
      'uint',
      'pointer',
      'uint',
      'size',
      'int',
      'pointer',
      'pointer',
      'pointer',
    ],
    vf_watch_signal: ['uint64', 'pointer', 'uint', 'pointer', 'string'],
  },
  callOnThread,
);

const {
  'VfHeader.size': sizeAt,
  'VfHeader.kind': kindAt,
  'VfHeader.receiver': receiverAt,
  'VfHeader.hold': holdAt,
} = recordOffsets;

const receivers = new Map<number, Receiver>();
const batchListeners = new Set<() => void>();
let lastId = 0;
let queue: Pointer | undefined;

function release(hold: Pointer, handled: void | Promise<void>): void {
  if (handled) void handled.finally(() => tap.vf_release(theQueue(), hold));
  else tap.vf_release(theQueue(), hold);
}

function deliver(address: Pointer, size: number): void {
  const memory = koffi().view(address, size);
  const batch = { view: new DataView(memory), bytes: new Uint8Array(memory) };
  const { view } = batch;
  for (let at = 0; at < size; at += view.getUint32(at + sizeAt, true)) {
    let handled: void | Promise<void> = undefined;
    try {
      handled = receivers.get(view.getUint32(at + receiverAt, true))?.(
        batch,
        at,
        view.getUint32(at + kindAt, true),
      );
    } catch (error) {
      // koffi would swallow it, and the records that follow would be lost.
      queueMicrotask(() => {
        throw error;
      });
    }
    const isHeld = view.getUint32(at + holdAt, true) !== 0 || view.getUint32(at + holdAt + 4, true) !== 0;
    if (isHeld) release(view.getBigUint64(at + holdAt, true), handled);
  }
  for (const listener of batchListeners) listener();
}

export function theQueue(): Pointer {
  const { register, pointer, proto } = koffi();
  return (queue ??= tap.vf_queue_new(register(deliver, pointer(proto('void', ['void *', 'size_t'])))));
}

export function addReceiver(receiver: Receiver): number {
  receivers.set(++lastId, receiver);
  return lastId;
}

export function removeReceiver(id: number): void {
  receivers.delete(id);
}

export function afterEachBatch(listener: () => void): void {
  batchListeners.add(listener);
}

let awaitedCount = 0;
let keepAlive: NodeJS.Timeout | undefined;

/** Node cannot see that a native thread will answer, and would exit meanwhile. */
function awaitRecord<T>(request: (id: number) => void, read: (batch: Batch, at: number) => T): Promise<T> {
  return new Promise((resolve) => {
    const id = addReceiver((batch, at) => {
      removeReceiver(id);
      if (--awaitedCount === 0) keepAlive?.unref();
      resolve(read(batch, at));
    });
    request(id);
    awaitedCount++;
    (keepAlive ??= setInterval(() => {}, 2 ** 30)).ref();
  });
}

export function callOnThread(address: Pointer, args: BigUint64Array): Promise<bigint> {
  return awaitRecord((id) => tap.vf_call(theQueue(), id, address, args), recordValue);
}

/** Runs `action` after every record written so far, and before any written later. */
export function inOrder(action: () => void = () => {}): Promise<void> {
  return awaitRecord((id) => tap.vf_mark(theQueue(), id), action);
}

/** Starts a function of one argument that never returns, on a thread of its own. */
export function startThread(from: LibraryName, name: string, argument: bigint): void {
  tap.vf_call(
    theQueue(),
    0,
    library(from).symbol(name) as Pointer,
    BigUint64Array.of(argument, 0n, 0n, 0n, 0n, 0n),
  );
}
