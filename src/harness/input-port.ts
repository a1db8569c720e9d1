// One input of a harness: checks each call, and pushes one thing at a time.
import type { Connection } from '../gst/harness/connection.js';
import { checkCaps, type InputPad } from '../gst/harness/loose-pads.js';
import { watchPad } from '../gst/tap/watch-pad.js';
import { invalidArgument } from '../streams/tap-options.js';
import { checkedBuffer, checkedEvent, checkedText } from './arguments.js';
import { InputStream } from './input-stream.js';
import { Port } from './port.js';
import { travelsWithData } from './query-arguments.js';
import type { QueryType } from './query-types.js';
import { receivedEvent } from './received.js';
import type { HarnessInput } from './port-types.js';
import type { Session } from './session.js';
import type * as Api from './values.js';
import { HarnessError } from './waiting.js';

const flowHints: Readonly<Record<string, string>> = {
  'not-negotiated': 'Set input caps that the element takes, and output caps that it can make of them.',
  'not-linked': 'A pad inside leads nowhere. Link it in the launch line, or add an output for it.',
};

export class InputPort extends Port implements HarnessInput {
  private readonly stream: InputStream;
  private readonly events: Api.ReceivedEvent[] = [];
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(connection: Connection<InputPad>, session: Session) {
    super(connection, session);
    this.stream = new InputStream(connection.own, (failure) => session.waiting.failNow(failure));
    watchPad(
      connection.own.address,
      {
        event: (event) => {
          if (event.travelsUpstream) this.events.push(receivedEvent(session.renumbering.apply(event)));
          session.waiting.notify();
        },
      },
      { loggedUpstreamEventTypes: ['qos'], promptly: true },
    );
  }

  async setCaps(caps: string): Promise<void> {
    const { stream } = this;
    this.check();
    checkCaps(checkedText('inputCaps', caps), 'fixed');
    if (!this.session.hasStarted) return stream.announceCaps(caps);
    await this.inTurn('the element to take caps', () => (stream.announceCaps(caps), stream.pushHeaders()));
  }

  async push(buffer: Api.InputBuffer): Promise<'ok' | 'eos' | 'flushing'> {
    const contents = checkedBuffer(buffer);
    const flow = await this.inTurn('the element to take a buffer', () => this.stream.push(contents));
    if (flow === 'ok' || flow === 'eos' || flow === 'flushing') return flow;
    return this.session.waiting.failNow(
      `The element answered a buffer with "${flow}". ${flowHints[flow] ?? ''}`.trim(),
    );
  }

  async pushEvent(event: Api.DownstreamEvent): Promise<boolean> {
    const contents = checkedEvent('downstream', event);
    const what = `the element to take ${event.type}`;
    const push = (): Promise<boolean> => this.stream.pushEvent(contents);
    this.rejectIfRemoved();
    // A flush overtakes a push that waits: that is what it is for.
    return event.type === 'flush-start' ? this.session.call(what, push) : this.inTurn(what, push);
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

  async end(): Promise<void> {
    const { stream } = this;
    await this.inTurn(
      'the element to take eos',
      async () => stream.hasEnded || stream.pushEvent({ type: 'eos' }),
    );
  }

  async pullEvent(type?: string, options?: Api.WaitOptions): Promise<Api.ReceivedEvent> {
    return this.nextEvent(this.events, type, options);
  }

  protected override sendQuery<T>(type: QueryType, ask: () => Promise<T>): Promise<T> {
    if (!travelsWithData(type)) return super.sendQuery(type, ask);
    return this.inTurn(`the answer to ${type}`, () => this.stream.pushHeaders().then(ask));
  }

  /** Runs native calls after all that was asked of this input before. */
  private inTurn<T>(what: string, run: () => Promise<T>): Promise<T> {
    const { session } = this;
    this.rejectIfRemoved();
    const turn = Promise.allSettled([session.start(), this.lastTurn]).then(() => session.call(what, run));
    this.lastTurn = turn.catch(() => {});
    return turn;
  }
}
