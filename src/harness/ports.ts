// The inputs and outputs of a harness, by name.
import type { Connection } from '../gst/harness/connection.js';
import { checkCaps } from '../gst/harness/loose-pads.js';
import type { Rig } from '../gst/harness/rig.js';
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import { checkedFields, checkedText } from './arguments.js';
import type { PortOptions } from './port-types.js';
import { InputPort } from './input-port.js';
import { OutputPort } from './output-port.js';
import type { Session } from './session.js';

const whyNone: Readonly<Record<string, string>> = {
  input:
    'The harness has no input: its first element has no free sink pad. ' +
    'For a pad on request, use addInput, or start with "identity ! ".',
  output:
    'The harness has no output: no element has a free source pad. ' +
    'For one on request or at run time, use addOutput, or end with " ! identity".',
};

export class Ports {
  private readonly byName = new Map<string, InputPort | OutputPort>();
  /** Also those that are still being added. */
  private readonly names = new Set<string>();

  constructor(
    private readonly rig: Rig,
    private readonly session: Session,
  ) {
    if (rig.input) this.byName.set('input', new InputPort(rig.input, session));
    if (rig.output) this.byName.set('output', new OutputPort(rig.output, session));
  }

  get inputs(): InputPort[] {
    return this.present.filter((port) => port instanceof InputPort);
  }

  get outputs(): OutputPort[] {
    return this.present.filter((port) => port instanceof OutputPort);
  }

  find(name: string): InputPort | OutputPort | undefined {
    return this.byName.get(name);
  }

  input(name = 'input'): InputPort {
    const port = this.find(name);
    if (port instanceof InputPort) return port;
    throw this.missing('input', name);
  }

  output(name = 'output'): OutputPort {
    const port = this.find(name);
    if (port instanceof OutputPort) return port;
    throw this.missing('output', name);
  }

  async addInput(name: string, options: PortOptions): Promise<InputPort> {
    const port = await this.add(name, options, 'fixed', async (pad) => {
      const connection = await this.rig.planInput(name, pad);
      return this.portOf<InputPort>(connection) ?? new InputPort(connection, this.session);
    });
    if (options.caps !== undefined) await port.setCaps(options.caps);
    return port;
  }

  async addOutput(name: string, options: PortOptions): Promise<OutputPort> {
    return this.add(name, options, 'any', async (pad) => {
      const connection = await this.rig.planOutput(name, pad);
      if (options.caps !== undefined) connection.own.restrictCaps(options.caps);
      return this.portOf<OutputPort>(connection) ?? new OutputPort(connection, this.session);
    });
  }

  /** The port watches its pad before that is linked, so that it misses nothing. */
  private async add<Added extends InputPort | OutputPort>(
    name: string,
    options: PortOptions,
    capsNeed: 'fixed' | 'any',
    create: (pad: string) => Promise<Added>,
  ): Promise<Added> {
    const { session, names } = this;
    session.waiting.check();
    checkedText('name', name);
    const { pad = name, caps } = checkedFields('The options object', options, ['pad', 'caps']) as PortOptions;
    checkedText('pad', pad);
    if (caps !== undefined) checkCaps(checkedText('caps', caps), capsNeed);
    if (names.has(name) || this.find(name)?.isRemoved === false)
      throw new InputError(`The harness already has a "${name}". Use another name.`);
    names.add(name);
    return session
      .callAsIs(`"${name}" to be added`, async () => {
        const port = await create(pad);
        if (!port.connection.peer)
          await this.rig.connect(port.connection, caps, () => session.waiting.notify());
        this.byName.set(name, port);
        return port;
      })
      .finally(() => names.delete(name));
  }

  /** The pad that the harness took by itself may get a further name. */
  private portOf<Known>(connection: Connection): Known | undefined {
    return this.present.find((port) => port.connection === connection) as Known | undefined;
  }

  private get present(): (InputPort | OutputPort)[] {
    return [...new Set(this.byName.values())].filter((port) => !port.isRemoved);
  }

  private missing(side: 'input' | 'output', name: string): InputError {
    const kind = side === 'input' ? InputPort : OutputPort;
    const known = [...this.byName].filter(([, port]) => port instanceof kind).map(([other]) => other);
    if (name !== side)
      return new InputError(`There is no ${side} "${name}". ${suggestName(String(name), known)}`);
    if (known.length === 0) return new InputError(whyNone[side]!);
    return new InputError(`Say which ${side} you mean, as in harness.${side}('${known[0]}').`);
  }
}
