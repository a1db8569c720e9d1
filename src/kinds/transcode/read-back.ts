// Decodes the output of a transcode from end to end. Its headers alone would not show a stream that broke off.
import { pathToFileURL } from 'node:url';
import { append, streamIdOf } from '../../gst/branches.js';
import type { Element } from '../../gst/element.js';
import { launchPipeline } from '../../gst/launch.js';
import { watchMessages } from '../../gst/message.js';
import type { Pad } from '../../gst/pad.js';
import { InputError } from '../../support/input-error.js';
import { Failures } from '../failures.js';
import { missingDecoder } from '../media-input.js';
import { capsProperty, childNamed, setUpDecoder } from './decoder.js';
import { PassedStream } from './passed-stream.js';

export interface OutputStream {
  /** Before decoding. */
  readonly format: string;
  readonly decoded: PassedStream;
}

export interface Output {
  /** The caps that GStreamer recognizes the file by. */
  readonly container: string;
  readonly streams: readonly OutputStream[];
}

function encodedCaps(pipeline: Element, decoded: Pad): string | undefined {
  return pipeline.descendants
    .filter((element) => !element.isBin && element.classification.includes('Decoder'))
    .flatMap(({ pads }) => pads)
    .find((pad) => !pad.isSource && streamIdOf(pad) === streamIdOf(decoded))?.currentCaps;
}

/** `name` is what messages call the file. */
export async function readBack(file: string, name: string): Promise<Output> {
  const media = { uri: pathToFileURL(file).href, file, name };
  const pipeline = await launchPipeline('uridecodebin name=decoder');
  const [streams, failures] = [[] as OutputStream[], new Failures()];
  const listener = {
    async connect(pad: Pad): Promise<void> {
      const decoded = new PassedStream(pad);
      streams.push({ format: encodedCaps(pipeline, pad) ?? decoded.caps, decoded });
      await append(pipeline, pad, 'fakesink');
    },
    cannotDecode(caps: string): never {
      throw new InputError(`The output cannot be checked. ${missingDecoder(media, caps).reason}`);
    },
  };
  await setUpDecoder(childNamed(pipeline, 'decoder'), media.uri, listener, failures);
  const ended = new Promise<void>((resolve) =>
    watchMessages(pipeline, ({ type, problem }) => {
      if (type === 'eos') resolve();
      if (type === 'error')
        failures.fail(new InputError(`The output cannot be read back: ${problem?.message}`));
    }),
  );
  await failures.during(Promise.all([pipeline.setState('playing'), ended]));
  const container = await capsProperty(childNamed(pipeline, 'typefind'));
  await pipeline.setState('null');
  return { container, streams };
}
