// A launch line between two loose pads. GstHarness itself is not used: it aborts the process on a failure.
import { noTime } from '../../syntax/clock-time.js';
import type { Pointer } from '../declare.js';
import { Element } from '../element.js';
import { c } from '../functions.js';
import { initializeGStreamer } from '../initialize.js';
import { parseLaunch } from '../launch.js';
import { library } from '../library.js';
import { messageType, readProblem, sourceAddress } from '../message.js';
import { watchBus } from '../tap/notices.js';
import { inOrder, removeReceiver } from '../tap/queue.js';
import { watchPad, type PadWatcher, type WatchOptions } from '../tap/watch-pad.js';
import { CrankClock } from './crank-clock.js';
import { Elements } from './elements.js';
import { native } from './functions.js';
import { Holdings } from './holdings.js';
import { InputPad, OutputPad } from './loose-pads.js';

export interface BusWatcher {
  error(description: string): void;
  /** Every sink element has reached the end of its stream. */
  eos(): void;
}

let starting: Promise<unknown> | undefined;

/** The first start scans all plugins, which can take seconds. */
async function startGStreamer(): Promise<void> {
  library('gstreamer');
  await (starting ??= c.gst_init_check.async(null, null, null));
  initializeGStreamer();
}

async function buildPipeline(description: string, holdings: Holdings): Promise<Element> {
  const made = new Element(holdings.keep(await parseLaunch(description)));
  if (made.is('GstPipeline') && made.factoryName === 'pipeline') return made;
  const pipeline = new Element(holdings.adopt(c.gst_pipeline_new(null)));
  await c.gst_bin_add.async(pipeline.address, made.address);
  return pipeline;
}

function describeError(message: Pointer): string {
  const { message: text, debug } = readProblem(message, true);
  const source = sourceAddress(message);
  const name = source ? new Element(source).name : 'An element';
  return `${name} reported an error: ${text}${debug && `\n${debug}`}`;
}

export class Rig {
  readonly elements: Elements;
  input: InputPad | undefined;
  output: OutputPad | undefined;
  clock: CrankClock | undefined;
  private readonly unwatchers: (() => Promise<void>)[] = [];

  private constructor(
    private readonly pipeline: Element,
    private readonly holdings: Holdings,
  ) {
    this.elements = new Elements(pipeline.address, holdings);
  }

  static async build(description: string, clock: 'test' | 'system'): Promise<Rig> {
    await startGStreamer();
    const holdings = new Holdings();
    try {
      const rig = new Rig(await buildPipeline(description, holdings), holdings);
      const { freeSinkPad, freeSourcePad } = rig.elements;
      if (freeSinkPad) rig.input = await InputPad.before(freeSinkPad, holdings);
      if (freeSourcePad) rig.output = await OutputPad.after(freeSourcePad, holdings);
      if (clock === 'test') rig.useTestClock();
      return rig;
    } catch (error) {
      await holdings.release();
      throw error;
    }
  }

  watchPad(pad: Pointer, watcher: PadWatcher, options: WatchOptions): void {
    this.unwatchers.push(watchPad(pad, watcher, options));
  }

  watchBus(watcher: BusWatcher): void {
    const bus = this.holdings.keep(c.gst_element_get_bus(this.pipeline.address));
    const id = watchBus(bus, (message) => {
      const type = messageType(message);
      if (type === 'error') watcher.error(describeError(message));
      else if (type === 'eos') watcher.eos();
    });
    this.unwatchers.push(() => {
      native.gst_bus_set_sync_handler(bus, null, null, null);
      return inOrder(() => removeReceiver(id));
    });
  }

  /** Resolves once the watchers have seen all that has happened so far. */
  catchUp(): Promise<void> {
    return inOrder();
  }

  /** False if the elements refuse. */
  async play(): Promise<boolean> {
    await this.output?.setActive(true);
    await this.input?.setActive(true);
    return (await this.pipeline.setState('playing')) !== 'failure';
  }

  /** Ends the streaming threads, and makes every call that waits in an element return. */
  async stop(): Promise<void> {
    await this.pipeline.setState('null');
    await this.input?.setActive(false);
    await this.output?.setActive(false);
  }

  /** Only after `stop`, and when no call is under way. */
  async free(): Promise<void> {
    await Promise.all(this.unwatchers.splice(0).map((unwatch) => unwatch()));
    await this.holdings.release();
  }

  /** Running time is then the time of the clock, whenever the elements come to play. */
  private useTestClock(): void {
    this.clock = new CrankClock(this.holdings);
    c.gst_pipeline_use_clock(this.pipeline.address, this.clock.address);
    c.gst_element_set_start_time(this.pipeline.address, noTime);
    c.gst_element_set_base_time(this.pipeline.address, 0n);
  }
}
