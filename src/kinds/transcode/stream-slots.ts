// Gives each stream of the input to one of the profile's formats.
import { capsIntersect } from '../../gst/caps.js';
import type { Element } from '../../gst/element.js';
import type { EncodingProfile } from '../../gst/encoding-profile.js';
import { Pad } from '../../gst/pad.js';
import { InputError } from '../../support/input-error.js';
import { stringValue } from '../../syntax/structure.js';
import { streamTypeOf } from './passed-stream.js';

export interface StreamSlot {
  readonly profile: EncodingProfile;
  /** Each that it has had, since `set-restriction` changes it. Undefined stands for none. */
  readonly restrictions: (string | undefined)[];
  readonly capacity: number;
  used: number;
}

/** Call it before `encodebin` gets the profile. */
export function slotsOf(whole: EncodingProfile): StreamSlot[] {
  return whole.streams.map((profile, index) => {
    const capacity = whole === profile ? 1 : profile.presence || Infinity;
    const slot = { profile, restrictions: [profile.restriction], capacity, used: 0 };
    // For a presence, encodebin makes pads in advance, and then waits for ever if the input lacks those streams.
    profile.presence = 0;
    profile.profileName ||= `stream-${index}`;
    profile.on('notify::restriction-caps', () => void slot.restrictions.push(profile.restriction));
    return slot;
  });
}

/** Undefined if the profile has no room for such a stream. Formats of one type take their streams in turn. */
export function takeSlot(slots: readonly StreamSlot[], caps: string): StreamSlot | undefined {
  const isRaw = /^(audio|video)\/x-raw\b/.test(caps);
  const [slot] = slots
    .filter(({ profile, used, capacity }) => profile.kind === streamTypeOf(caps) && used < capacity)
    .filter(({ profile }) => isRaw || capsIntersect(profile.format, caps))
    .sort((a, b) => a.used - b.used);
  if (slot) slot.used++;
  return slot;
}

export async function encoderPad(encoder: Element, { profile }: StreamSlot): Promise<Pad> {
  // A profile with no container has its one pad from the start.
  const ready = encoder.pads.find((pad) => !pad.isSource && !pad.peer);
  const pad =
    ready ??
    (await encoder.emit('request-profile-pad', [stringValue(profile.profileName)], ({ pointer }) =>
      pointer ? Pad.of(pointer) : undefined,
    ));
  if (pad) return pad;
  const causes = [
    'that the container can hold it',
    ...(profile.preset === undefined ? [] : [`that its encoder has the preset "${profile.preset}"`]),
    ...(profile.restriction === undefined ? [] : [`that its encoder takes ${profile.restriction}`]),
  ];
  throw new InputError(
    `encodebin cannot write ${profile.format} with this profile. Check ${causes.join(', and ')}.`,
  );
}
