// The implementation of `Harness`: checks each call, and hands it to the session.
import { checkCaps } from '../gst/harness/loose-pads.js';
import type { Rig } from '../gst/harness/rig.js';
import { inOrder } from '../gst/tap/queue.js';
import type { Flow } from '../streams/flow.js';
import { invalidArgument } from '../streams/tap-options.js';
import { InputError } from '../support/input-error.js';
import {
  checkedBuffer,
  checkedEvent,
  checkedFields,
  checkedText,
  checkedTime,
  checkedTimeout,
} from './arguments.js';
import type { HarnessProcess } from './harness-process.js';
import type * as Api from './harness.js';
import { takeEvent } from './outbox.js';
import { InputStream } from './input-stream.js';
import { clockOf, inputOf, outputOf } from './rig-parts.js';
import { Session } from './session.js';
import { HarnessError } from './waiting.js';

const flowHints: Readonly<Record<string, string>> = {
  'not-negotiated': 'Set input caps that the element takes, and output caps that it can make of them.',
  'not-linked': 'A pad inside leads nowhere. Link it in the launch line.',
};

export class RigHarness implements Api.Harness {
  private readonly session: Session;
  private inputStream: InputStream | undefined;

  constructor(
    private readonly rig: Rig,
    process: HarnessProcess,
    timeout: number,
    private readonly keepsBuffers: boolean,
  ) {
    this.session = new Session(rig, process, timeout, keepsBuffers);
  }

  record(flow: Flow, name: string, { pad = 'output', ...options }: Api.RecordOptions = {}): void {
    this.session.waiting.check();
    if (this.session.hasStarted) {
      throw new InputError(
        `The log of "${name}" would miss its start. Record before the first push or pull.`,
      );
    }
    const own = pad === 'input' ? inputOf(this.rig) : pad === 'output' ? outputOf(this.rig) : undefined;
    this.session.logs.open(
      flow,
      name,
      own?.address ?? this.rig.elements.pad(checkedText('pad', pad)),
      options,
    );
  }

  async setInputCaps(caps: string): Promise<void> {
    const { session, stream } = this;
    session.waiting.check();
    checkCaps(checkedText('inputCaps', caps), 'fixed');
    if (!session.hasStarted) return stream.announceCaps(caps);
    await session.inTurn('the element to take caps', () => (stream.announceCaps(caps), stream.pushHeaders()));
  }

  async setOutputCaps(caps: string): Promise<void> {
    this.session.waiting.check();
    outputOf(this.rig).restrictCaps(checkedText('outputCaps', caps));
    if (this.session.hasStarted) await this.pushUpstreamEvent({ type: 'reconfigure' });
  }

  async setProperty(name: string, value: Api.PlainValue): Promise<void> {
    if (!['string', 'number', 'bigint', 'boolean'].includes(typeof value)) {
      throw invalidArgument(name, value, 'a string, a number, a bigint or a boolean');
    }
    const { waiting, timeout } = this.session;
    await waiting.call(`${checkedText('property', name)} to be set`, timeout, () =>
      this.rig.elements.setProperty(name, value),
    );
  }

  async getProperty(name: string): Promise<Api.PlainValue | null> {
    const { waiting, timeout } = this.session;
    return waiting.call(`${checkedText('property', name)} to be read`, timeout, () =>
      this.rig.elements.getProperty(name),
    );
  }

  async push(buffer: Api.InputBuffer): Promise<'ok' | 'eos' | 'flushing'> {
    const { session, stream } = this;
    const contents = checkedBuffer(buffer);
    const flow = await session.inTurn('the element to take a buffer', () => stream.push(contents));
    if (flow === 'ok' || flow === 'eos' || flow === 'flushing') return flow;
    return session.waiting.failNow(
      `The element answered a buffer with "${flow}". ${flowHints[flow] ?? ''}`.trim(),
    );
  }

  async pushEvent(event: Api.DownstreamEvent): Promise<boolean> {
    const { session, stream } = this;
    const contents = checkedEvent('downstream', event);
    const what = `the element to take ${event.type}`;
    const push = (): Promise<boolean> => stream.pushEvent(contents);
    // A flush overtakes a push that waits: that is what it is for.
    return event.type === 'flush-start' ? session.call(what, push) : session.inTurn(what, push);
  }

  async pushUpstreamEvent(event: Api.UpstreamEvent): Promise<boolean> {
    const contents = checkedEvent('upstream', event);
    const output = outputOf(this.rig);
    return this.session.call(`the element to take ${event.type}`, () => output.pushEvent(contents));
  }

  async feed(buffers: Iterable<Api.InputBuffer> | AsyncIterable<Api.InputBuffer>): Promise<void> {
    const isIterable = [Symbol.iterator, Symbol.asyncIterator].some((method) => method in Object(buffers));
    if (!isIterable || typeof buffers === 'string' || ArrayBuffer.isView(buffers)) {
      throw invalidArgument('buffers', buffers, 'an array, a generator or a stream of buffers');
    }
    for await (const buffer of buffers) {
      const flow = await this.push(buffer);
      if (flow === 'eos') break;
      if (flow === 'flushing')
        throw new HarnessError('The element began to flush before all buffers were fed.');
    }
    await this.end();
  }

  async end(options?: Api.WaitOptions): Promise<void> {
    const { session } = this;
    const timeout = this.timeoutOf(options);
    if (!this.stream.hasEnded) await this.pushEvent({ type: 'eos' });
    await session.until('EOS to come through', timeout, () => session.outbox.hasEnded || undefined);
    session.waiting.checkFailure();
  }

  async pull(options?: Api.WaitOptions): Promise<Api.OutputBuffer> {
    const buffer = await this.nextBuffer(options);
    if (buffer) return buffer;
    throw new HarnessError('There is no buffer left to pull: the stream has ended.');
  }

  async tryPull(): Promise<Api.OutputBuffer | undefined> {
    this.requireBuffers();
    await this.session.call('the output', () => inOrder());
    return this.session.outbox.takeBuffer();
  }

  async pullAll(options?: Api.WaitOptions): Promise<Api.OutputBuffer[]> {
    const buffers: Api.OutputBuffer[] = [];
    for (let buffer; (buffer = await this.nextBuffer(options));) buffers.push(buffer);
    return buffers;
  }

  async pullEvent(type?: string, options?: Api.WaitOptions): Promise<Api.ReceivedEvent> {
    outputOf(this.rig);
    return this.nextEvent(this.session.outbox.events, type, options);
  }

  async pullUpstreamEvent(type?: string, options?: Api.WaitOptions): Promise<Api.ReceivedEvent> {
    inputOf(this.rig);
    return this.nextEvent(this.session.outbox.upstreamEvents, type, options);
  }

  async crank(options?: Api.WaitOptions): Promise<bigint> {
    return this.session.crank(clockOf(this.rig), this.timeoutOf(options));
  }

  async advanceClock(by: number | bigint): Promise<bigint> {
    const step = checkedTime('advanceClock', by);
    const clock = clockOf(this.rig);
    return this.session.call('the clock', () => (clock.advance(step), Promise.resolve(clock.time)));
  }

  close(): Promise<void> {
    return this.session.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Null at the end of the stream. */
  private nextBuffer(options: Api.WaitOptions | undefined): Promise<Api.OutputBuffer | null> {
    this.requireBuffers();
    const { outbox, waiting } = this.session;
    // An element that fails also sends EOS, which must not pass for a good end.
    const atEnd = (): null | undefined =>
      outbox.hasEnded && waiting.failure === undefined ? null : undefined;
    return this.session.until('a buffer', this.timeoutOf(options), () => outbox.takeBuffer() ?? atEnd());
  }

  private nextEvent(
    events: Api.ReceivedEvent[],
    type: string | undefined,
    options: Api.WaitOptions | undefined,
  ): Promise<Api.ReceivedEvent> {
    const what = type === undefined ? 'an event' : `the event "${checkedText('type', type)}"`;
    const { session } = this;
    return session.until(
      what,
      this.timeoutOf(options),
      () => (session.waiting.checkFailure(), takeEvent(events, type)),
    );
  }

  private timeoutOf(options: Api.WaitOptions = {}): number {
    return checkedTimeout(
      checkedFields('The options object', options, ['timeout']).timeout ?? this.session.timeout,
    );
  }

  private requireBuffers(): void {
    outputOf(this.rig);
    if (!this.keepsBuffers) throw new InputError('There is nothing to pull, since keepBuffers is false.');
  }

  private get stream(): InputStream {
    return (this.inputStream ??= new InputStream(inputOf(this.rig), (failure) =>
      this.session.waiting.failNow(failure),
    ));
  }
}
