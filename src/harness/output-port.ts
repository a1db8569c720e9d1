// One output of a harness.
import type { Connection } from '../gst/harness/connection.js';
import type { OutputPad } from '../gst/harness/loose-pads.js';
import { inOrder } from '../gst/tap/queue.js';
import { InputError } from '../support/input-error.js';
import { checkedEvent, checkedText } from './arguments.js';
import { Outbox } from './outbox.js';
import { Port } from './port.js';
import type { HarnessOutput } from './port-types.js';
import type { Session } from './session.js';
import type * as Api from './values.js';
import { HarnessError } from './waiting.js';

export class OutputPort extends Port implements HarnessOutput {
  readonly outbox: Outbox;
  private readonly pad: OutputPad;

  constructor(connection: Connection<OutputPad>, session: Session) {
    super(connection, session);
    this.pad = connection.own;
    this.outbox = new Outbox(this.pad, session.renumbering, session.keepsBuffers, () =>
      session.waiting.notify(),
    );
    session.outputs.push({ outbox: this.outbox, connection });
  }

  async setCaps(caps: string): Promise<void> {
    this.check();
    this.pad.restrictCaps(checkedText('outputCaps', caps));
    if (this.session.hasStarted) await this.pushEvent({ type: 'reconfigure' });
  }

  async pushEvent(event: Api.UpstreamEvent): Promise<boolean> {
    const contents = checkedEvent('upstream', event);
    this.rejectIfRemoved();
    return this.session.call(`the element to take ${event.type}`, () => this.pad.pushEvent(contents));
  }

  async pull(options?: Api.WaitOptions): Promise<Api.OutputBuffer> {
    const buffer = await this.nextBuffer(options);
    if (buffer) return buffer;
    throw new HarnessError('There is no buffer left to pull: the stream has ended.');
  }

  async tryPull(): Promise<Api.OutputBuffer | undefined> {
    this.requireBuffers();
    await this.session.call('the output', () => inOrder());
    return this.outbox.takeBuffer();
  }

  async pullAll(options?: Api.WaitOptions): Promise<Api.OutputBuffer[]> {
    const buffers: Api.OutputBuffer[] = [];
    for (let buffer; (buffer = await this.nextBuffer(options));) buffers.push(buffer);
    return buffers;
  }

  async pullEvent(type?: string, options?: Api.WaitOptions): Promise<Api.ReceivedEvent> {
    return this.nextEvent(this.outbox.events, type, options);
  }

  override remove(): Promise<void> {
    // The element may be waiting for room here.
    this.outbox.close();
    return super.remove();
  }

  async untilEnded(options?: Api.WaitOptions): Promise<void> {
    await this.until('EOS to come through', options, () => this.outbox.hasEnded || undefined);
  }

  /** Null at the end of the stream. */
  private nextBuffer(options: Api.WaitOptions | undefined): Promise<Api.OutputBuffer | null> {
    this.requireBuffers();
    const { outbox, session } = this;
    // An element that fails also sends EOS, which must not pass for a good end.
    const atEnd = (): null | undefined =>
      outbox.hasEnded && session.waiting.failure === undefined ? null : undefined;
    return this.until('a buffer', options, () => outbox.takeBuffer() ?? atEnd());
  }

  private requireBuffers(): void {
    if (!this.session.keepsBuffers)
      throw new InputError('There is nothing to pull, since keepBuffers is false.');
  }
}
