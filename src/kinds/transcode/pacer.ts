// Feeds the encoders in real time while timed actions remain. At full speed, a short input would be over before
// a `playback-time` is noticed; and the muxer's position lags by the frames that an encoder holds.
import { append, requestPad } from '../../gst/branches.js';
import type { Element } from '../../gst/element.js';
import type { Pad } from '../../gst/pad.js';
import { asBoolean, optional } from '../../syntax/field-values.js';
import { stringValue } from '../../syntax/structure.js';
import type { RunningTest } from '../kind.js';

export class Pacer {
  readonly isPacing: boolean;
  private readonly clocks: Element[] = [];

  constructor(
    private readonly pipeline: Element,
    { metas, actions }: RunningTest['script'],
  ) {
    const asked = metas.map((meta) => optional(meta, 'need-clock-sync', asBoolean));
    this.isPacing =
      asked.find((value) => value !== undefined) ?? /playback[-_]time/.test(JSON.stringify(actions));
  }

  /** Gives the pad to link the encoder to. */
  async pace(pad: Pad): Promise<Pad> {
    if (!this.isPacing) return pad;
    const tee = await append(this.pipeline, pad, 'tee');
    this.clocks.push(await append(this.pipeline, await requestPad(tee, 'src_%u'), 'fakesink sync=true'));
    return requestPad(tee, 'src_%u');
  }

  /** Ends a stream that is left out, without letting it run the position ahead. */
  async drop(pad: Pad): Promise<void> {
    const sink = await append(this.pipeline, pad, `fakesink async=false sync=${this.isPacing}`);
    if (this.isPacing) this.clocks.push(sink);
  }

  /** The rest goes at full speed. */
  async release(): Promise<void> {
    for (const sink of this.clocks.splice(0)) await sink.set('sync', stringValue('false'));
  }
}
