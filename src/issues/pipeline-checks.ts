// What the checks of all the pads of one pipeline share.
import type { PadChecks } from './pad-checks.js';
import { SeekTracker } from './seek-checks.js';

export class PipelineChecks {
  readonly seeks = new SeekTracker();
  readonly pads: PadChecks[] = [];
  /** An error has been posted on the bus, or the lack of one reported. */
  isErrorKnown = false;

  /** The flushes that follow belong to this seek; with undefined, to none. */
  seeking(seqnum: number | undefined): void {
    this.seeks.sending = seqnum;
    for (const { stream } of this.pads) stream.seeking(seqnum);
  }

  /** The test is over. */
  finish(): void {
    for (const { stream } of this.pads) stream.finish();
  }
}
