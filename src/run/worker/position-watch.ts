// Asks a pipeline for its position now and then, and checks the answer.
import type { Element } from '../../gst/element.js';
import type { Report } from '../../issues/pad-check.js';
import { checkPosition, type SeekTracker } from '../../issues/seek-checks.js';
import { startTimer } from '../../support/timer.js';

const millisecondsBetween = 250;

export class PositionWatch {
  private timer: NodeJS.Timeout | undefined;
  private hasEnded = false;
  private reading = Promise.resolve();

  constructor(
    private readonly pipeline: Element,
    private readonly seeks: SeekTracker,
    private readonly report: Report,
  ) {
    this.readLater();
  }

  read(): Promise<void> {
    if (!this.hasEnded) this.reading = this.reading.then(() => this.compare());
    return this.reading;
  }

  /** Takes a last reading, so that a stream shorter than the interval gets one too. */
  end(): Promise<void> {
    const last = this.read();
    this.hasEnded = true;
    clearTimeout(this.timer);
    return last;
  }

  private readLater(): void {
    if (this.hasEnded) return;
    this.timer = startTimer(millisecondsBetween, () => void this.read().then(() => this.readLater()));
  }

  private async compare(): Promise<void> {
    const { pipeline, seeks } = this;
    const { changes, playing, sending } = seeks;
    if (sending !== undefined || !pipeline.isRunning) return;
    const position = await pipeline.position();
    const duration = await pipeline.duration();
    if (position !== undefined && seeks.changes === changes)
      checkPosition({ position, duration, seek: playing }, this.report);
  }
}
