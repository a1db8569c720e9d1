// What GStreamer demands of a stream: stream-start, caps and a segment come before any data.
import type { InputPad } from '../gst/harness/loose-pads.js';
import { defaultSegment, type BufferContents, type EventContents } from '../gst/harness/make-data.js';
import { InputError } from '../support/input-error.js';

export class InputStream {
  hasEnded = false;
  private hasStarted = false;
  private hasSegment = false;
  private unsentCaps: string | undefined;

  constructor(
    private readonly pad: InputPad,
    private readonly fail: (failure: string) => never,
  ) {}

  /** They go out before whatever is pushed next. */
  announceCaps(caps: string): void {
    this.unsentCaps = caps;
  }

  async pushHeaders(): Promise<void> {
    const { name } = this.pad;
    const id = name === 'input' ? 'harness' : `harness/${name}`;
    if (!this.hasStarted) await this.pad.pushEvent({ type: 'stream-start', id });
    this.hasStarted = true;
    const caps = this.unsentCaps;
    if (caps !== undefined && !(await this.pad.pushCaps(caps))) {
      this.fail(`The input caps "${caps}" were refused. It takes: ${await this.pad.peerCaps()}`);
    }
    this.unsentCaps = undefined;
  }

  /** Resolves to the name of the flow return. */
  async push(buffer: BufferContents): Promise<string> {
    if (this.hasEnded) throw new InputError('The input has ended. Push flush-start and flush-stop to go on.');
    await this.pushPreamble();
    return this.pad.push(buffer);
  }

  async pushEvent(event: EventContents): Promise<boolean> {
    if (event.type === 'flush-stop') this.hasSegment = this.hasEnded = false;
    else if (event.type === 'segment') await this.pushHeaders();
    else if (event.type !== 'flush-start') await this.pushPreamble();
    const isHandled = await this.pad.pushEvent(event);
    this.hasSegment ||= event.type === 'segment';
    this.hasEnded ||= event.type === 'eos';
    return isHandled;
  }

  private async pushPreamble(): Promise<void> {
    await this.pushHeaders();
    if (!this.hasSegment) await this.pushEvent(defaultSegment);
  }
}
