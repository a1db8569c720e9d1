// What has left the elements at one output, and waits to be pulled.
import type { OutputPad } from '../gst/harness/loose-pads.js';
import { watchPad, type PadWatcher } from '../gst/tap/watch-pad.js';
import type { OutputBuffer, ReceivedEvent } from './values.js';
import { outputBuffer, receivedEvent } from './received.js';
import type { Renumbering } from './renumbering.js';

/** Beyond this the elements wait, so an endless source cannot fill the memory. */
const mostBytes = 128 * 1024 * 1024;
const weightOf = ({ data }: OutputBuffer): number => data.length + 1024;

/** Leaves those of other types for later. */
export function takeFirst<Item extends ReceivedEvent>(
  items: Item[],
  type: string | undefined,
): Item | undefined {
  const index = items.findIndex((item) => type === undefined || item.type === type);
  return index < 0 ? undefined : items.splice(index, 1)[0];
}

/** Whether a stream is at its end after an event. A flush or a new stream takes EOS back. */
export function isEndedAfter(type: string, wasEnded: boolean): boolean {
  return type === 'eos' || (wasEnded && type !== 'flush-stop' && type !== 'stream-start');
}

export class Outbox {
  readonly events: ReceivedEvent[] = [];
  hasEnded = false;
  private readonly buffers: OutputBuffer[] = [];
  private bytes = 0;
  private isClosed = false;
  private resume: (() => void) | undefined;

  constructor(pad: OutputPad, renumbering: Renumbering, keepsBuffers: boolean, onNews: () => void) {
    const downstream: PadWatcher = {
      event: (event) => {
        this.events.push(receivedEvent(renumbering.apply(event)));
        this.hasEnded = isEndedAfter(event.type, this.hasEnded);
        onNews();
      },
    };
    if (keepsBuffers) downstream.buffer = (record) => (onNews(), this.keep(outputBuffer(record)));
    watchPad(pad.address, downstream, { buffersChecksum: 'raw-hex', held: true });
  }

  get isFull(): boolean {
    return this.resume !== undefined;
  }

  takeBuffer(): OutputBuffer | undefined {
    const buffer = this.buffers.shift();
    if (buffer) this.bytes -= weightOf(buffer);
    if (this.bytes <= mostBytes) this.letThrough();
    return buffer;
  }

  close(): void {
    this.isClosed = true;
    this.buffers.length = 0;
    this.letThrough();
  }

  /** The streaming thread waits for the promise. */
  private keep(buffer: OutputBuffer): void | Promise<void> {
    if (this.isClosed) return;
    this.buffers.push(buffer);
    this.bytes += weightOf(buffer);
    if (this.bytes > mostBytes) return new Promise((resolve) => (this.resume = resolve));
  }

  private letThrough(): void {
    this.resume?.();
    this.resume = undefined;
  }
}
