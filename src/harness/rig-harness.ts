// The implementation of `Harness`: checks each call, and hands it to an input, an output or the session.
import type { Rig } from '../gst/harness/rig.js';
import type { TestClock } from '../gst/test-clock.js';
import type { Flow } from '../streams/flow.js';
import { InputError } from '../support/input-error.js';
import { checkedText, checkedTime, checkedValue } from './arguments.js';
import type { HarnessProcess } from './harness-process.js';
import type { Harness, RecordOptions } from './harness.js';
import type { HarnessInput, HarnessOutput, PortOptions } from './port-types.js';
import { Ports } from './ports.js';
import { Session, type SessionSettings } from './session.js';
import type * as Api from './values.js';

export class RigHarness implements Harness {
  private readonly session: Session;
  private readonly ports: Ports;

  constructor(
    private readonly rig: Rig,
    private readonly process: HarnessProcess,
    settings: SessionSettings,
  ) {
    this.session = new Session(rig, process, settings);
    this.ports = new Ports(rig, this.session);
  }

  record(flow: Flow, name: string, { pad = 'output', ...options }: RecordOptions = {}): void {
    const { session, ports } = this;
    session.waiting.check();
    if (session.hasStarted) {
      throw new InputError(
        `The log of "${name}" would miss its start. Record before the first push or pull.`,
      );
    }
    const port =
      ports.find(checkedText('pad', pad)) ?? (pad === 'input' || pad === 'output' ? ports[pad]() : undefined);
    session.logs.open(flow, name, port?.connection.own.address ?? this.rig.elements.pad(pad), options);
  }

  async addInput(name: string, options: PortOptions = {}): Promise<HarnessInput> {
    return this.process.bind(await this.ports.addInput(name, options));
  }

  async addOutput(name: string, options: PortOptions = {}): Promise<HarnessOutput> {
    return this.process.bind(await this.ports.addOutput(name, options));
  }

  input(name?: string): HarnessInput {
    return this.process.bind(this.ports.input(name));
  }

  output(name?: string): HarnessOutput {
    return this.process.bind(this.ports.output(name));
  }

  async setInputCaps(caps: string): Promise<void> {
    return this.ports.input().setCaps(caps);
  }

  async setOutputCaps(caps: string): Promise<void> {
    return this.ports.output().setCaps(caps);
  }

  async setProperty(name: string, value: Api.PlainValue): Promise<void> {
    checkedValue(name, value);
    const what = `${checkedText('property', name)} to be set`;
    await this.session.callAsIs(what, () => this.rig.elements.setProperty(name, value));
  }

  async getProperty(name: string): Promise<Api.PlainValue | null> {
    const what = `${checkedText('property', name)} to be read`;
    return this.session.callAsIs(what, () => this.rig.elements.getProperty(name));
  }

  async push(buffer: Api.InputBuffer): Promise<'ok' | 'eos' | 'flushing'> {
    return this.ports.input().push(buffer);
  }

  async pushEvent(event: Api.DownstreamEvent): Promise<boolean> {
    return this.ports.input().pushEvent(event);
  }

  async pushUpstreamEvent(event: Api.UpstreamEvent): Promise<boolean> {
    return this.ports.output().pushEvent(event);
  }

  async feed(buffers: Iterable<Api.InputBuffer> | AsyncIterable<Api.InputBuffer>): Promise<void> {
    await this.ports.input().feed(buffers);
    await this.end();
  }

  async end(options?: Api.WaitOptions): Promise<void> {
    const { session, ports } = this;
    const timeout = session.timeoutOf(options);
    const inputs = ports.inputs.length > 0 ? ports.inputs : [ports.input()];
    await Promise.all(inputs.map((input) => input.end()));
    const { outputs } = ports;
    if (outputs.length > 0) await Promise.all(outputs.map((output) => output.untilEnded(options)));
    else await session.until('EOS to come through', timeout, () => session.haveSinksEnded || undefined);
    session.waiting.checkFailure();
  }

  async pull(options?: Api.WaitOptions): Promise<Api.OutputBuffer> {
    return this.ports.output().pull(options);
  }

  async tryPull(): Promise<Api.OutputBuffer | undefined> {
    return this.ports.output().tryPull();
  }

  async pullAll(options?: Api.WaitOptions): Promise<Api.OutputBuffer[]> {
    return this.ports.output().pullAll(options);
  }

  async pullEvent(type?: string, options?: Api.WaitOptions): Promise<Api.ReceivedEvent> {
    return this.ports.output().pullEvent(type, options);
  }

  async pullUpstreamEvent(type?: string, options?: Api.WaitOptions): Promise<Api.ReceivedEvent> {
    return this.ports.input().pullEvent(type, options);
  }

  async pullMessage(type?: string, options?: Api.WaitOptions): Promise<Api.ReceivedMessage> {
    if (type !== undefined) checkedText('type', type);
    return this.session.nextMessage(type, this.session.timeoutOf(options));
  }

  async crank(options?: Api.WaitOptions): Promise<bigint> {
    return this.session.crank(this.clock, this.session.timeoutOf(options));
  }

  async advanceClock(by: number | bigint): Promise<bigint> {
    const step = checkedTime('advanceClock', by);
    const { clock } = this;
    return this.session.call('the clock', () => (clock.advance(step), Promise.resolve(clock.time)));
  }

  close(): Promise<void> {
    return this.session.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private get clock(): TestClock {
    if (this.rig.clock) return this.rig.clock;
    throw new InputError("The system clock cannot be moved. Leave out clock: 'system'.");
  }
}
