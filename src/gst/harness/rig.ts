// A launch line between two loose pads. GstHarness itself is not used: it aborts the process on a failure.
import { noTime } from '../../syntax/clock-time.js';
import { releaseObjects } from '../descriptions.js';
import { Element } from '../element.js';
import { c } from '../functions.js';
import { parseLaunch } from '../launch.js';
import { watchMessages } from '../message.js';
import { TestClock } from '../test-clock.js';
import { Elements } from './elements.js';
import { InputPad, OutputPad } from './loose-pads.js';

export interface BusWatcher {
  error(description: string): void;
  /** Every sink element has reached the end of its stream. */
  eos(): void;
}

async function buildPipeline(description: string): Promise<Element> {
  const made = Element.take(await parseLaunch(description));
  if (made.is('GstPipeline') && made.factoryName === 'pipeline') return made;
  const pipeline = Element.take(c.g_object_ref_sink(c.gst_pipeline_new(null)));
  await c.gst_bin_add.async(pipeline.address, made.address);
  return pipeline;
}

export class Rig {
  readonly elements: Elements;
  input: InputPad | undefined;
  output: OutputPad | undefined;
  clock: TestClock | undefined;

  private constructor(private readonly pipeline: Element) {
    this.elements = new Elements(pipeline.address);
  }

  static async build(description: string, clock: 'test' | 'system'): Promise<Rig> {
    const rig = new Rig(await buildPipeline(description));
    const { freeSinkPad, freeSourcePad } = rig.elements;
    if (freeSinkPad) rig.input = await InputPad.before(freeSinkPad);
    if (freeSourcePad) rig.output = await OutputPad.after(freeSourcePad);
    if (clock === 'test') rig.useTestClock();
    return rig;
  }

  watchBus(watcher: BusWatcher): void {
    watchMessages(this.pipeline, ({ type, source, problem }) => {
      if (type === 'eos') watcher.eos();
      if (type !== 'error' || !problem) return;
      const { message, debug } = problem;
      watcher.error(`${source?.name ?? 'An element'} reported an error: ${message}${debug && `\n${debug}`}`);
    });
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

  /** Finalizes the elements. Only after `stop`, and when no call is under way. */
  free(): Promise<void> {
    return releaseObjects();
  }

  /** Running time is then the time of the clock, whenever the elements come to play. */
  private useTestClock(): void {
    this.clock = TestClock.create();
    c.gst_pipeline_use_clock(this.pipeline.address, this.clock.address);
    c.gst_element_set_start_time(this.pipeline.address, noTime);
    c.gst_element_set_base_time(this.pipeline.address, 0n);
  }
}
