// A launch line between loose pads. GstHarness itself is not used: it aborts the process on a failure.
import { noTime } from '../../syntax/clock-time.js';
import { releaseObjects } from '../descriptions.js';
import { Element } from '../element.js';
import { c } from '../functions.js';
import { parseLaunch } from '../launch.js';
import { watchMessages, type BusMessage } from '../message.js';
import type { Pad } from '../pad.js';
import { watchLog } from '../tap/notices.js';
import { inOrder } from '../tap/queue.js';
import { TestClock } from '../test-clock.js';
import { Connection } from './connection.js';
import { Elements } from './elements.js';
import { InputPad, OutputPad, type LoosePad } from './loose-pads.js';
import { findPlace } from './pad-places.js';

export interface RigWatcher {
  message(message: BusMessage): void;
  log(level: 'critical' | 'warning', text: string): void;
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
  /** These two are the pads that the rig takes by itself. */
  input: Connection<InputPad> | undefined;
  output: Connection<OutputPad> | undefined;
  clock: TestClock | undefined;
  private readonly loosePads: LoosePad[] = [];
  private isActive = false;

  private constructor(
    private readonly pipeline: Element,
    /** What was logged before there was a watcher. */
    private readonly earlyLog: Parameters<RigWatcher['log']>[],
  ) {
    this.elements = new Elements(pipeline.address);
  }

  static async build(description: string, clock: 'test' | 'system'): Promise<Rig> {
    const earlyLog: Parameters<RigWatcher['log']>[] = [];
    watchLog((...entry) => earlyLog.push(entry));
    const rig = new Rig(await buildPipeline(description), earlyLog);
    const { freeSinkPad, freeSourcePad } = rig.elements;
    if (freeSinkPad) await rig.connect((rig.input = Connection.to(freeSinkPad, new InputPad('input'))));
    if (freeSourcePad)
      await rig.connect((rig.output = Connection.to(freeSourcePad, new OutputPad('output'))));
    if (clock === 'test') rig.useTestClock();
    return rig;
  }

  get hasSeveralInputs(): boolean {
    return this.loosePads.filter((pad) => pad instanceof InputPad).length > 1;
  }

  /** Nothing is linked until `connect`. `target` is `pad` or `element:pad`. */
  planInput(name: string, target: string): Promise<Connection<InputPad>> {
    return this.plan(target, false, this.input, () => new InputPad(name));
  }

  planOutput(name: string, target: string): Promise<Connection<OutputPad>> {
    return this.plan(target, true, this.output, () => new OutputPad(name));
  }

  /** See `Connection.open`. */
  async connect(connection: Connection, caps?: string, onNews = (): void => {}): Promise<void> {
    this.loosePads.push(connection.own);
    if (this.isActive) await connection.own.setActive(true);
    await connection.open(caps, onNews);
  }

  watch(watcher: RigWatcher): void {
    watchMessages(this.pipeline, (message) => watcher.message(message));
    watchLog((...entry) => watcher.log(...entry));
    void inOrder(() => this.earlyLog.forEach((entry) => watcher.log(...entry)));
  }

  /** False if the elements refuse. */
  async play(): Promise<boolean> {
    this.isActive = true;
    for (const pad of this.loosePads.toReversed()) await pad.setActive(true);
    return (await this.pipeline.setState('playing')) !== 'failure';
  }

  /** Ends the streaming threads, and makes every call that waits in an element return. */
  async stop(): Promise<void> {
    await this.pipeline.setState('null');
    for (const pad of this.loosePads) await pad.setActive(false);
  }

  /** Finalizes the elements. Only after `stop`, and when no call is under way. */
  free(): Promise<void> {
    return releaseObjects();
  }

  /** Naming the pad that the rig took by itself gives that connection. */
  private async plan<Own extends LoosePad>(
    target: string,
    isSource: boolean,
    taken: Connection<Own> | undefined,
    createPad: () => Own,
  ): Promise<Connection<Own>> {
    const [elements, name] = this.elements.scopeOf(target);
    const isTaken = (pad: Pad): boolean => pad === taken?.peer && pad.name === name;
    const place = await findPlace(elements, name, isSource, (pad) => isTaken(pad) || !pad.peer);
    return taken && place.presence === 'always' && isTaken(place.pad)
      ? taken
      : new Connection(createPad(), place);
  }

  /** Running time is then the time of the clock, whenever the elements come to play. */
  private useTestClock(): void {
    this.clock = TestClock.create();
    c.gst_pipeline_use_clock(this.pipeline.address, this.clock.address);
    c.gst_element_set_start_time(this.pipeline.address, noTime);
    c.gst_element_set_base_time(this.pipeline.address, 0n);
  }
}
