// Adds elements to a pipeline that is running already, behind a pad that has just appeared.
import { InputError } from '../support/input-error.js';
import { Element } from './element.js';
import { c, declare } from './functions.js';
import { parseLaunch } from './launch.js';
import { Pad } from './pad.js';

const gst = declare('gstreamer', {
  gst_element_request_pad_simple: ['pointer', 'pointer', 'string'],
  gst_element_sync_state_with_parent: ['boolean', 'pointer'],
  gst_pad_get_stream_id: ['new string', 'pointer'],
  gst_pad_link: ['int', 'pointer', 'pointer'],
  gst_pad_link_get_name: ['string', 'int'],
});

/** Empty for a pad that has not started a stream. */
export function streamIdOf(pad: Pad): string {
  return gst.gst_pad_get_stream_id(pad.address);
}

export async function linkPads(source: Pad, sink: Pad): Promise<void> {
  const result = await gst.gst_pad_link.async(source.address, sink.address);
  if (result === 0) return;
  const cause = gst.gst_pad_link_get_name(result);
  throw new InputError(`${source.fullName} cannot be linked to ${sink.fullName}: ${cause}.`);
}

/** One new element, written as in a pipeline. */
export async function addElement(pipeline: Element, description: string): Promise<Element> {
  const element = Element.take(await parseLaunch(description));
  await c.gst_bin_add.async(pipeline.address, element.address);
  await gst.gst_element_sync_state_with_parent.async(element.address);
  return element;
}

/** Adds an element, and links `pad` to it. */
export async function append(pipeline: Element, pad: Pad, description: string): Promise<Element> {
  const element = await addElement(pipeline, description);
  await linkPads(pad, sinkPadOf(element));
  return element;
}

export function sinkPadOf(element: Element): Pad {
  return element.pads.find(({ isSource }) => !isSource)!;
}

export function sourcePadOf(element: Element): Pad {
  return element.pads.find(({ isSource }) => isSource)!;
}

export async function requestPad(element: Element, template: string): Promise<Pad> {
  return Pad.take(await gst.gst_element_request_pad_simple.async(element.address, template));
}

/** Its data waits until `handle` is done. */
export function onPadAdded(element: Element, handle: (pad: Pad) => Promise<void>): void {
  element.on('pad-added', (argument) => handle(Pad.of(argument.object(1))));
}
