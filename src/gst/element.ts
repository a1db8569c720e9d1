import type { Pointer } from './declare.js';
import { describeTree } from './descriptions.js';
import { c } from './functions.js';
import { constants, offsets } from './layouts.js';
import { readInt, Slot } from './memory.js';
import { GObject } from './object.js';
import { Pad } from './pad.js';

export const stateNames = ['null', 'ready', 'paused', 'playing'] as const;
export type State = (typeof stateNames)[number];
export type StateChange = 'failure' | 'success' | 'async' | 'no-preroll';

const stateOf = (value: number): State | undefined => stateNames[value - constants.GST_STATE_NULL];

const stateChanges: Record<number, StateChange> = {
  [constants.GST_STATE_CHANGE_SUCCESS]: 'success',
  [constants.GST_STATE_CHANGE_ASYNC]: 'async',
  [constants.GST_STATE_CHANGE_NO_PREROLL]: 'no-preroll',
};

export class Element extends GObject {
  get factoryName(): string | undefined {
    return this.description.factory;
  }

  /** Such as `Codec` and `Encoder`. */
  get classification(): string[] {
    return this.description.klass?.split('/') ?? [];
  }

  get isBin(): boolean {
    return this.is('GstBin');
  }

  /** A bin that holds a sink is not one itself. */
  get isSink(): boolean {
    return ((this.description.flags ?? 0) & constants.GST_ELEMENT_FLAG_SINK) !== 0 && !this.isBin;
  }

  get pads(): Pad[] {
    return describeTree(this.address)[0]!.pads.map((pad) => Pad.of(pad));
  }

  /** Every element inside a bin, at any depth; each bin comes before what it holds. */
  get descendants(): Element[] {
    return (this.isBin ? describeTree(this.address).slice(1) : []).map(({ element }) => Element.of(element));
  }

  get state(): State {
    return stateOf(readInt(this.address, offsets['GstElement.current_state'])) ?? 'null';
  }

  get isChangingState(): boolean {
    return readInt(this.address, offsets['GstElement.pending_state']) !== constants.GST_STATE_VOID_PENDING;
  }

  get isRunning(): boolean {
    return ['paused', 'playing'].includes(this.state);
  }

  async setState(state: State): Promise<StateChange> {
    const target = stateNames.indexOf(state) + constants.GST_STATE_NULL;
    return stateChanges[await c.gst_element_set_state.async(this.address, target)] ?? 'failure';
  }

  /** Takes over the event. One that has to wait its turn behind data needs `blocking`. */
  sendEvent(event: Pointer, thread: 'async' | 'blocking' = 'async'): Promise<boolean> {
    return c.gst_element_send_event[thread](this.address, event);
  }

  private async time(query: typeof c.gst_element_query_position): Promise<bigint | undefined> {
    const time = new Slot();
    const isKnown = await query.async(this.address, constants.GST_FORMAT_TIME, time);
    return isKnown && BigInt.asIntN(64, time.value) >= 0n ? time.value : undefined;
  }

  position(): Promise<bigint | undefined> {
    return this.time(c.gst_element_query_position);
  }

  duration(): Promise<bigint | undefined> {
    return this.time(c.gst_element_query_duration);
  }

  private async ask<T>(query: Pointer, read: () => T): Promise<T | undefined> {
    const answer = (await c.gst_element_query.async(this.address, query)) ? read() : undefined;
    c.gst_mini_object_unref(query);
    return answer;
  }

  /** The least latency, in nanoseconds. */
  latency(): Promise<bigint | undefined> {
    const [query, least] = [c.gst_query_new_latency(), new Slot()];
    return this.ask(query, () => (c.gst_query_parse_latency(query, null, least, null), least.value));
  }

  /** Negative in reverse playback. */
  rate(): Promise<number | undefined> {
    const [query, rate] = [c.gst_query_new_segment(constants.GST_FORMAT_TIME), new Float64Array(1)];
    return this.ask(query, () => (c.gst_query_parse_segment(query, rate, null, null, null), rate[0]));
  }
}
