// Changes the state of a pipeline and flushes it, and knows when it has come to rest again.
import { plainField } from '../flow/serialized-structure.js';
import type { Element, State } from '../gst/element.js';
import type { BusMessage } from '../gst/message.js';
import type { Pad } from '../gst/pad.js';
import { watchPad } from '../gst/tap/watch-pad.js';
import type { WatchedPipeline } from '../gst/watched-pipeline.js';
import type { Inbox } from './inbox.js';
import type { Settings } from './settings.js';
import { startTimer } from '../support/timer.js';

export class Playback {
  target: State = 'null';
  /** The last change of state was refused, so the pipeline will not reach its target. */
  hasFailed = false;
  /** Set while `pause, duration=` counts down. */
  resumeTimer: NodeJS.Timeout | undefined;
  private readonly pipeline: Element;
  private readonly seen = { prerolls: 0, pauses: 0, errors: 0, flushes: 0 };
  /** The sinks that were flushed and have had no segment since. */
  private readonly emptySinks = new Set<Pad>();
  private sinkCount: number | undefined;
  private isLive = false;
  private isBuffering = false;
  private lastChange: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly watched: WatchedPipeline,
    private readonly inbox: Inbox,
    private readonly settings: Settings,
  ) {
    this.pipeline = watched.pipeline;
    watched.onMessage((message) => this.see(message));
  }

  /** Resolves once the state is reached; to false if the change failed. */
  async change(state: State, onRequested?: () => void): Promise<boolean> {
    const before = { ...this.seen };
    const result = await this.request(state);
    onRequested?.();
    this.hasFailed = result === 'failure';
    if (this.hasFailed) return false;
    if (result === 'async') {
      const isThere = (): boolean =>
        this.seen.prerolls > before.prerolls &&
        this.pipeline.state === state &&
        !this.pipeline.isChangingState;
      await this.inbox.until(
        () => isThere() || (this.settings.allowErrors && this.seen.errors > before.errors),
      );
      if (!isThere()) return false;
    }
    this.inbox.discard('async-done');
    if (state === 'null' || state === 'ready') this.inbox.forgetEos();
    return true;
  }

  /** Asks for a state, and does not wait for a preroll. */
  async request(state: State): ReturnType<Element['setState']> {
    clearTimeout(this.resumeTimer);
    this.resumeTimer = undefined;
    this.target = state;
    const result = await this.apply(() => state);
    if (result === 'no-preroll') this.isLive = true;
    return result;
  }

  /** Plays again later, unless another state is asked for first. */
  resumeAfter(milliseconds: number): void {
    this.resumeTimer = startTimer(milliseconds, () => void this.request('playing'));
  }

  /** Runs `send`, and if that returns true, waits until its flush has passed and the sinks have data again. */
  async flushing(send: () => Promise<boolean>): Promise<boolean> {
    const before = { ...this.seen };
    if (!(await send())) return false;
    if (!this.pipeline.isRunning) return true;
    const isFlushed = (): boolean =>
      this.sinkCount === 0 || (this.seen.flushes > before.flushes && this.emptySinks.size === 0);
    // A pipeline that lost its state to the flush says so with a change to PAUSED.
    const hasPrerolled = (): boolean =>
      this.seen.pauses === before.pauses || this.seen.prerolls > before.prerolls;
    // An EOS from before the seek is void once the flush arrives, so it must not end the scenario.
    await this.inbox.regardless(
      () =>
        this.seen.errors > before.errors || (isFlushed() && hasPrerolled() && !this.pipeline.isChangingState),
    );
    this.inbox.discard('async-done');
    return true;
  }

  /** Must be called before data flows, if anything is going to flush. */
  watchSinks(): void {
    if (this.sinkCount !== undefined) return;
    this.sinkCount = 0;
    this.watched.onPad(['sinks'], (pad, element) => {
      if (pad.isSource || !element.isSink) return;
      this.sinkCount = (this.sinkCount ?? 0) + 1;
      watchPad(pad.address, { event: ({ type }) => this.seeAtSink(pad, type) }, { promptly: true });
    });
  }

  private seeAtSink(pad: Pad, eventType: string): void {
    if (eventType === 'flush-stop') {
      this.seen.flushes++;
      this.emptySinks.add(pad);
      this.inbox.forgetEos();
    } else if (eventType === 'segment' || eventType === 'eos') this.emptySinks.delete(pad);
    this.inbox.wake();
  }

  /** One change at a time, so that the last one asked for is the one that stands. */
  private apply(state: () => State): ReturnType<Element['setState']> {
    const change = this.lastChange.then(() => this.pipeline.setState(state()));
    this.lastChange = change;
    return change;
  }

  private see({ type, source, state, structure }: BusMessage): void {
    if (type === 'error') this.seen.errors++;
    else if (type === 'async-done' && source === this.pipeline) this.seen.prerolls++;
    else if (state === 'paused' && source === this.pipeline) this.seen.pauses++;
    else if (type === 'clock-lost') [true, false].forEach((isHeld) => this.holdPlayback(isHeld));
    else if (type === 'buffering' && !this.isLive) {
      const isBuffering = Number(plainField(structure, 'buffer-percent')) < 100;
      if (isBuffering !== this.isBuffering) this.holdPlayback((this.isBuffering = isBuffering));
    }
  }

  /** What a player does while it buffers, or to choose a new clock. */
  private holdPlayback(isHeld: boolean): void {
    if (this.target === 'playing' && !this.settings.belongsToProgram)
      void this.apply(() => (isHeld && this.target === 'playing' ? 'paused' : this.target));
  }
}
