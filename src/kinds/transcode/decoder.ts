// The front of a transcode, and of reading its output back: a `uridecodebin` named `decoder`.
import { onPadAdded } from '../../gst/branches.js';
import type { Element } from '../../gst/element.js';
import { c } from '../../gst/functions.js';
import type { Pad } from '../../gst/pad.js';
import { GValue } from '../../gst/value.js';
import { stringValue } from '../../syntax/structure.js';
import type { Failures } from '../failures.js';

export interface DecoderListener {
  connect(pad: Pad): Promise<void>;
  /** GStreamer would go on without this stream. */
  cannotDecode(caps: string): void;
}

export function childNamed(pipeline: Element, name: string): Element {
  return pipeline.descendants.find((element) => element.name === name)!;
}

export function capsProperty(element: Element): Promise<string> {
  return element.read('caps', ({ pointer }) => c.gst_caps_to_string(pointer));
}

/** What `listener` throws goes to `failures`. */
export async function setUpDecoder(
  decoder: Element,
  uri: string,
  listener: DecoderListener,
  failures: Failures,
): Promise<void> {
  await decoder.set('uri', stringValue(uri));
  onPadAdded(decoder, (pad) => listener.connect(pad).catch(failures.fail));
  decoder.on('unknown-type', (argument) => {
    try {
      listener.cannotDecode(c.gst_caps_to_string(GValue.at(argument(2)).pointer));
    } catch (error) {
      failures.fail(error);
    }
  });
}
