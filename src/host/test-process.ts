// The process of one test, as Node sees it: calls go in, and records come out in the order of their writing.
import { AsyncLocalStorage } from 'node:async_hooks';
import { InputError } from '../support/input-error.js';
import { encodeCall, readResult, type Call, type CallResult } from './calls.js';
import type { Ending, Host, OutputStream } from './host.js';
import { RecordReader, recordEnd, recordText, type Batch } from './records.js';
import { wire, wireOffsets, type Settings } from './wire.js';

/** A thread that is held for its record goes on when the returned promise settles. */
export type Receiver = (batch: Batch, at: number, kind: number) => void | Promise<void>;

/** The first thing that a process says. */
export interface Readiness {
  /** GStreamer's major, minor and micro. */
  readonly version: readonly [number, number, number];
  readonly library: string | null;
  readonly pid: number;
  /** Starting GStreamer started no thread, so a process that has done that can be forked. */
  readonly canFork: boolean;
}

export interface ProcessListener {
  output(bytes: Buffer, stream: OutputStream): void;
  /** A receiver threw. */
  error(error: unknown): void;
  /** Asked while Node is blocked by a call, when no timer can fire. It may end the process. */
  stillWaiting?(milliseconds: number): void;
}

/** Thrown by a call that has no process left to answer it. `ended` says what happened. */
export class ProcessGone extends Error {}

/** A thread that waits for Node, and meanwhile takes calls. */
interface Hold {
  readonly number: number;
  isReleased: boolean;
  callsUnderWay: number;
}

// It follows code through every await and timer, so what is left of one test never calls into the next.
const contexts = new AsyncLocalStorage<{ readonly process: TestProcess; readonly hold?: Hold }>();

/** The process that the running code was started for, with `run` or by one of its records. */
export function currentProcess(): TestProcess {
  const context = contexts.getStore();
  if (context) return context.process;
  throw new Error('GStreamer was called outside of any test.');
}

/** Whether calls go to this process now, and it is there to take them. */
export function isCurrent(process: TestProcess): boolean {
  return contexts.getStore()?.process === process && !process.isGone;
}

export function isOnAnotherHost(): boolean {
  return contexts.getStore()?.process.host.choice.command !== undefined;
}

export function isHeld(): boolean {
  return contexts.getStore()?.hold?.isReleased === false;
}

/** For what belongs to one process, such as a cache of its addresses. Returns the function that gives it. */
export function perProcess<T>(create: () => T): () => T {
  const values = new WeakMap<TestProcess, T>();
  return () => {
    const process = currentProcess();
    if (!values.has(process)) values.set(process, create());
    return values.get(process) as T;
  };
}

const { 'VfHeader.kind': kindAt, 'VfHeader.receiver': receiverAt, 'VfHeader.hold': holdAt } = wireOffsets;

function missingFunction(name: string): InputError {
  return new InputError(`The installed GStreamer has no function ${name}. This needs a newer one.`);
}

export class TestProcess {
  /** Never resolves if the process ends first. */
  readonly ready: Promise<Readiness>;
  /** Resolves after its last record has been received, or when Node ends it. */
  readonly ended: Promise<Ending>;
  readiness: Readiness | undefined;
  roundTrips = 0;
  /** Counts up whenever a thread is held or released. */
  holdCount = 0;
  private readonly id: number;
  private readonly receivers = new Map<number, Receiver>();
  private readonly batchListeners = new Set<() => void>();
  /** What has arrived and waits for its turn, since a blocking call reads ahead. */
  private readonly arrivals: (Batch | (() => void))[] = [];
  private readonly unsent: Buffer[] = [];
  private readonly cleanUps: (() => void)[] = [];
  private markEnded: (ending: Ending) => void = () => {};
  private lastReceiver = 0;
  private hasExited = false;
  private isDropped = false;
  private awaited: { readonly receiver: number; record?: readonly [Batch, number] } | undefined;

  /** See `Host.open`. */
  constructor(
    readonly host: Host,
    kind: number,
    settings: Settings | undefined,
    readonly listener: ProcessListener,
  ) {
    const records = new RecordReader((batch) => this.arrive(batch));
    this.ended = new Promise((resolve) => (this.markEnded = resolve));
    this.ready = new Promise((resolve) => {
      this.receivers.set(0, (batch, at, recordKind) => {
        if (recordKind === wire.VF_RECORD_UNKNOWN) throw missingFunction(recordText(batch, at));
        resolve((this.readiness = JSON.parse(recordText(batch, at)) as Readiness));
      });
    });
    this.id = host.open(kind, settings, {
      data: (bytes) => records.read(bytes),
      output: (bytes, stream) => listener.output(bytes, stream),
      exit: (ending) => {
        this.hasExited = true;
        this.arrive(() => this.markEnded(ending));
      },
    });
  }

  get isGone(): boolean {
    return this.hasExited || this.isDropped || !this.host.isAlive;
  }

  /** Calls that `work` makes, now or later, go to this process. */
  run<T>(work: () => T): T {
    return contexts.run({ process: this }, work);
  }

  /** Kills it if it still runs, and all that it started. No record is received after this. */
  end(): void {
    if (this.isDropped) return;
    this.isDropped = true;
    this.arrivals.length = 0;
    this.host.end(this.id);
    this.markEnded({ death: 'signal SIGKILL' });
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }

  /** Runs `cleanUp` when Node is done with the process, however its test ended. */
  atEnd(cleanUp: () => void): void {
    if (this.isDropped) cleanUp();
    else this.cleanUps.push(cleanUp);
  }

  addReceiver(receiver: Receiver): number {
    this.receivers.set(++this.lastReceiver, receiver);
    return this.lastReceiver;
  }

  removeReceiver(id: number): void {
    this.receivers.delete(id);
  }

  afterEachBatch(listener: () => void): void {
    this.batchListeners.add(listener);
  }

  /** Does not wait. The call is made before any later one, on the thread that reads them. */
  send(call: Call): void {
    this.enqueue(call, wire.VF_THREAD_ANY, 0);
  }

  /** Blocks Node until the result is there. Records that come before it are received afterwards. */
  call(call: Call): CallResult {
    const hold = this.hold();
    const awaited: NonNullable<typeof this.awaited> = { receiver: ++this.lastReceiver };
    // A held thread that is inside an earlier call may itself be waiting for Node.
    this.enqueue(call, hold?.callsUnderWay === 0 ? hold.number : wire.VF_THREAD_ANY, awaited.receiver);
    this.flush();
    this.awaited = awaited;
    try {
      for (const start = performance.now(); !awaited.record;) {
        if (this.isGone) throw new ProcessGone(`The test's process ended before ${call.name} returned.`);
        this.host.readNow();
        if (!awaited.record) this.listener.stillWaiting?.(performance.now() - start);
      }
    } finally {
      this.awaited = undefined;
    }
    return this.resultOf(call, ...awaited.record);
  }

  /** `receive` gets the result in order with the records, and never if the process ends first. */
  start(call: Call, thread: number, receive: (read: () => CallResult) => void): void {
    const hold = thread === wire.VF_THREAD_ANY ? undefined : this.hold();
    if (hold) hold.callsUnderWay++;
    const receiver = this.addReceiver((batch, at) => {
      this.removeReceiver(receiver);
      if (hold) hold.callsUnderWay--;
      receive(() => this.resultOf(call, batch, at));
    });
    this.enqueue(call, hold?.number ?? thread, receiver);
  }

  private hold(): Hold | undefined {
    const context = contexts.getStore();
    return context?.process === this && !context.hold?.isReleased ? context.hold : undefined;
  }

  private resultOf(call: Call, batch: Batch, at: number): CallResult {
    if (batch.view.getUint32(at + kindAt, true) === wire.VF_RECORD_UNKNOWN) throw missingFunction(call.name);
    return readResult(call, batch, at);
  }

  private enqueue(call: Call, thread: number, receiver: number): void {
    if (this.isGone) return;
    if (receiver) this.roundTrips++;
    if (this.unsent.push(encodeCall(call, thread, receiver)) === 1) queueMicrotask(() => this.flush());
  }

  private flush(): void {
    if (this.unsent.length > 0) this.host.send(wire.VF_FRAME_DATA, this.id, this.unsent.splice(0));
  }

  private arrive(arrival: Batch | (() => void)): void {
    const { awaited } = this;
    if (awaited && typeof arrival === 'object') {
      for (let at = arrival.start; at < arrival.end; at = recordEnd(arrival, at))
        if (arrival.view.getUint32(at + receiverAt, true) === awaited.receiver)
          awaited.record = [arrival, at];
    }
    this.arrivals.push(arrival);
    this.host.whenIdle(this.deliver);
  }

  private readonly deliver = (): void => {
    this.run(() => {
      for (
        let count = this.arrivals.length, arrival;
        count > 0 && (arrival = this.arrivals.shift());
        count--
      ) {
        if (typeof arrival === 'function') arrival();
        else this.deliverBatch(arrival);
      }
      for (const listener of this.isDropped ? [] : this.batchListeners) this.guarded(listener);
    });
  };

  private deliverBatch(batch: Batch): void {
    const { view } = batch;
    for (let at = batch.start; at < batch.end && !this.isDropped; at = recordEnd(batch, at)) {
      const receiver = this.receivers.get(view.getUint32(at + receiverAt, true));
      const kind = view.getUint32(at + kindAt, true);
      const hold = view.getUint32(at + holdAt, true);
      if (hold !== 0) this.deliverHeld(hold, receiver, batch, at, kind);
      else {
        try {
          void receiver?.(batch, at, kind);
        } catch (error) {
          this.complain(error);
        }
      }
    }
  }

  private deliverHeld(number: number, receiver: Receiver | undefined, ...record: Parameters<Receiver>): void {
    const hold = { number, isReleased: false, callsUnderWay: 0 };
    this.holdCount++;
    const release = (): void => {
      this.holdCount++;
      hold.isReleased = true;
      this.send({ name: 'vf_release', result: wire.VF_RESULT_INTEGER, args: [BigInt(number)] });
    };
    const handled = this.guarded(() => contexts.run({ process: this, hold }, () => receiver?.(...record)));
    if (handled) void handled.catch((error: unknown) => this.complain(error)).finally(release);
    else release();
  }

  private guarded<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.complain(error);
      return undefined;
    }
  }

  private complain(error: unknown): void {
    if (!(error instanceof ProcessGone)) this.listener.error(error);
  }
}
