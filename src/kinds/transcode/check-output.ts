// Holds the output of a transcode against its profile and its input.
import { joinStructure, splitStructure } from '../../flow/serialized-structure.js';
import { formatTime } from '../../flow/time.js';
import { capsIntersect, capsStructures } from '../../gst/caps.js';
import type { EncodingProfile } from '../../gst/encoding-profile.js';
import type { PassedStream } from './passed-stream.js';
import type { Output, OutputStream } from './read-back.js';
import type { StreamSlot } from './stream-slots.js';
import type { Transcoder } from './transcoder.js';

export interface Fault {
  readonly id: 'file-checking::profile-incorrect' | 'file-checking::duration-incorrect';
  readonly details: string;
}

const profileFault = (details: string): Fault => ({ id: 'file-checking::profile-incorrect', details });
const durationFault = (details: string): Fault => ({ id: 'file-checking::duration-incorrect', details });

/** Encoders pad a stream to whole frames, and some containers cannot say what to cut off again. */
const tolerance = 250_000_000n;
/** How a stream is packed, which the demuxer and the decoder agree on anew. */
const packingFields = ['stream-format', 'alignment', 'parsed', 'framed', 'streamheader', 'codec_data'];
/** What a restriction sets that survives encoding. The decoder chooses its own pixel or sample format. */
const lastingFields = ['width', 'height', 'framerate', 'rate', 'channels'];

const distance = (a = 0n, b = 0n): bigint => (a > b ? a - b : b - a);

function withFields(caps: string, keeps: (name: string, value: string) => boolean, rename?: string): string {
  return capsStructures(caps)
    .map(splitStructure)
    .map(({ name, fields }) =>
      joinStructure({ name: rename ?? name, fields: fields.filter((field) => keeps(...field)) }),
    )
    .join(' ');
}

const withoutPacking = (caps: string): string => withFields(caps, (name) => !packingFields.includes(name));

/** A framerate of 0/1 means that the container does not say. */
const lasting = (caps: string): string =>
  withFields(caps, (name, value) => lastingFields.includes(name) && value !== '(fraction)0/1', 'stream');

/** A container is recognized under another name by what it holds, such as `audio/ogg` for `application/ogg`. */
function containerFamily(caps: string): string {
  const subtype = /\/([^,]*)/.exec(caps)?.[1] ?? caps;
  return ['x-m4a', 'x-3gp', 'mj2'].includes(subtype) ? 'quicktime' : subtype;
}

function formatFaults({ profile, restrictions }: StreamSlot, { format, decoded }: OutputStream): Fault[] {
  // An encoder may keep to a subset of its profile, such as constrained-baseline for baseline.
  const readings = [format, format.replace(/(?<=profile=\(string\))(constrained|progressive)-/, '')];
  if (!readings.some((caps) => capsIntersect(withoutPacking(profile.format), withoutPacking(caps))))
    return [
      profileFault(`The profile asks for ${profile.format}, and the output has ${withoutPacking(format)}`),
    ];
  // Opus is always decoded at 48 kHz, but remembers its rate. Other formats say nothing before they are decoded.
  const found = format.startsWith('audio/x-opus') ? format : decoded.caps;
  if (restrictions.some((caps) => caps === undefined || capsIntersect(lasting(caps), lasting(found))))
    return [];
  const has = lasting(found).replace('stream, ', '');
  return [
    profileFault(
      `The ${decoded.type} is restricted to ${restrictions.join(' or ')}, and the output has ${has}`,
    ),
  ];
}

function lengthFaults(fed: PassedStream, { decoded }: OutputStream): Fault[] {
  if (decoded.buffers === 0) return [durationFault(`The ${fed.type} of the output decodes to nothing.`)];
  // A stream that starts late is either moved to the start, or has its gap filled.
  const distances = [distance(fed.length, decoded.length), distance(fed.end, decoded.end)];
  const slack = tolerance + fed.longestBuffer + decoded.longestBuffer;
  if (distances.some((amount) => amount <= slack)) return [];
  // One that ends early may be filled up, as far as the end of its segment.
  if (decoded.length > fed.length && decoded.length <= fed.segmentEnd + slack) return [];
  const [written, read] = [decoded, fed].map(({ length }) => formatTime(length));
  return [durationFault(`The ${fed.type} lasts ${written} in the output, and ${read} in the input.`)];
}

/** A demuxer may take damage for the end of its file. Some durations are estimates, so 2% are let pass. */
function inputFaults({ end, inputDuration = 0n }: Transcoder): Fault[] {
  if (end + tolerance + inputDuration / 50n >= inputDuration) return [];
  return [
    durationFault(
      `The input says that it lasts ${formatTime(inputDuration)}, but it ended at ${formatTime(end)}.`,
    ),
  ];
}

export function checkOutput(profile: EncodingProfile, transcoder: Transcoder, output: Output): Fault[] {
  const faults = inputFaults(transcoder);
  if (profile.kind === 'container' && containerFamily(profile.format) !== containerFamily(output.container))
    faults.push(
      profileFault(`The profile asks for ${profile.format}, and the output is ${output.container}.`),
    );
  const unpaired = new Set(output.streams);
  for (const { passed, slot } of transcoder.streams) {
    if (!slot) continue;
    // Muxers order streams as they like, so each is paired with the one that fits it best.
    const [best] = [...unpaired]
      .filter(({ decoded }) => decoded.type === passed.type)
      .map((stream) => ({ stream, found: [...formatFaults(slot, stream), ...lengthFaults(passed, stream)] }))
      .sort((a, b) => a.found.length - b.found.length);
    if (best) unpaired.delete(best.stream);
    faults.push(...(best?.found ?? [profileFault(`The output lacks the ${slot.profile.format} stream.`)]));
  }
  for (const { format } of unpaired)
    faults.push(
      profileFault(`The output has a stream that the input did not give: ${withoutPacking(format)}`),
    );
  return faults;
}
