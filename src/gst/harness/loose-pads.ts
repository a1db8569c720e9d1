// The pads of a harness. They belong to no element, so nothing stands between the test and its subject.
import { InputError } from '../../support/input-error.js';
import { parseCaps, takeCaps } from '../caps.js';
import type { Pointer } from '../declare.js';
import { c } from '../functions.js';
import { constants } from '../layouts.js';
import { GObject } from '../object.js';
import type { Pad } from '../pad.js';
import { tap } from '../tap/queue.js';
import { GValue } from '../value.js';
import { native } from './functions.js';
import { makeBuffer, makeEvent, type BufferContents, type EventContents } from './make-data.js';

const tapFunction = (name: string): Pointer => tap.vf_symbol(name)!;

/** For a new object, whose reference is floating. */
const adopt = (object: Pointer): Pointer => GObject.take(c.g_object_ref_sink(object)).address;

export abstract class LoosePad {
  readonly address: Pointer;

  constructor(
    readonly name: string,
    private readonly direction: number,
  ) {
    this.address = adopt(native.gst_pad_new(name, direction));
  }

  async setActive(isActive: boolean): Promise<void> {
    await native.gst_pad_set_active.blocking(this.address, isActive);
  }

  /** Whether the event was handled. */
  pushEvent(event: EventContents): Promise<boolean> {
    return native.gst_pad_push_event.blocking(this.address, makeEvent(event));
  }

  /** The caps that the subject's pad could have. */
  async peerCaps(): Promise<string> {
    return takeCaps(await native.gst_pad_peer_query_caps.blocking(this.address, null)) ?? 'EMPTY';
  }

  /** False if either pad is linked already, or refuses. */
  async tryLink(peer: Pad): Promise<boolean> {
    const check = constants.GST_PAD_LINK_CHECK_NOTHING;
    return (await native.gst_pad_link_full.async(...this.sourceFirst(peer), check)) === 0;
  }

  async unlink(peer: Pad): Promise<void> {
    await native.gst_pad_unlink.async(...this.sourceFirst(peer));
  }

  private sourceFirst({ address }: Pad): [source: Pointer, sink: Pointer] {
    return this.direction === constants.GST_PAD_SRC ? [this.address, address] : [address, this.address];
  }
}

/** Throws unless `text` is caps. */
export function checkCaps(text: string, need: 'fixed' | 'any'): void {
  const caps = parseCaps(text);
  const isFixed = native.gst_caps_is_fixed(caps);
  c.gst_mini_object_unref(caps);
  if (isFixed || need === 'any') return;
  throw new InputError(`The input caps "${text}" are not fixed. Give one value for each field.`);
}

export class InputPad extends LoosePad {
  constructor(name: string) {
    super(name, constants.GST_PAD_SRC);
    native.gst_pad_use_fixed_caps(this.address);
    native.gst_pad_set_query_function_full(this.address, tapFunction('vf_answer_as_live_source'), null, null);
  }

  /** Resolves to the name of the flow return, such as `ok`. */
  async push(buffer: BufferContents): Promise<string> {
    const flow = await native.gst_pad_push.blocking(this.address, makeBuffer(buffer));
    return flow === 0 ? 'ok' : native.gst_flow_get_name(flow);
  }

  /** Whether they were accepted. Pushing alone would not tell: a refused sticky event counts as sent. */
  async pushCaps(text: string): Promise<boolean> {
    const caps = parseCaps(text);
    const isAccepted = await native.gst_pad_peer_query_accept_caps.blocking(this.address, caps);
    if (isAccepted) await native.gst_pad_push_event.blocking(this.address, native.gst_event_new_caps(caps));
    c.gst_mini_object_unref(caps);
    return isAccepted;
  }
}

export class OutputPad extends LoosePad {
  constructor(name: string) {
    super(name, constants.GST_PAD_SINK);
    native.gst_pad_set_chain_function_full(this.address, tapFunction('vf_accept_buffer'), null, null);
  }

  /** A pad answers caps queries from its template. Old ones are kept, since a query may still be reading one. */
  restrictCaps(text: string): void {
    const caps = parseCaps(text);
    const template = native.gst_pad_template_new(
      'output',
      constants.GST_PAD_SINK,
      constants.GST_PAD_ALWAYS,
      caps,
    );
    c.gst_mini_object_unref(caps);
    const value = GValue.create(c.g_type_from_name('GstPadTemplate')!);
    c.g_value_set_object(value.memory, adopt(template));
    c.g_object_set_property(this.address, 'template', value.memory);
    value.free();
  }
}
