// Reads a profile such as `application/ogg:video/x-theora:audio/x-vorbis`. GStreamer does that itself, but gives
// no reason for a refusal, and passes over some mistakes.
import { splitStructure } from '../flow/serialized-structure.js';
import { InputError } from '../support/input-error.js';
import { nearestName, suggestName } from '../support/nearest-name.js';
import { capsStructures } from './caps.js';
import { EncodingProfile } from './encoding-profile.js';
import { declare } from './functions.js';
import { packageHint } from './install-hints.js';
import { hasElement } from './launch.js';
import { GValue } from './value.js';

const values = declare('gstreamer', { gst_value_deserialize: ['boolean', 'pointer', 'string'] });

export const exampleProfile = 'application/ogg:video/x-theora:audio/x-vorbis';

/** The usual element that writes each format. */
const writers: Readonly<Record<string, string>> = {
  ...{ 'application/ogg': 'oggmux', 'video/webm': 'webmmux', 'video/x-matroska': 'matroskamux' },
  ...{ 'video/quicktime': 'qtmux', 'video/mpegts': 'mpegtsmux', 'video/x-flv': 'flvmux' },
  ...{ 'video/x-msvideo': 'avimux', 'audio/x-wav': 'wavenc', 'application/mxf': 'mxfmux' },
  ...{ 'video/x-h264': 'x264enc', 'video/x-h265': 'x265enc', 'video/x-av1': 'av1enc' },
  ...{ 'video/x-vp8': 'vp8enc', 'video/x-vp9': 'vp9enc', 'video/x-theora': 'theoraenc' },
  ...{ 'video/mpeg': 'avenc_mpeg2video', 'video/x-prores': 'avenc_prores', 'image/jpeg': 'jpegenc' },
  ...{ 'image/png': 'pngenc', 'audio/x-vorbis': 'vorbisenc', 'audio/x-opus': 'opusenc' },
  ...{ 'audio/x-flac': 'flacenc', 'audio/x-ac3': 'avenc_ac3', 'audio/mpeg': 'avenc_aac' },
};

const rawFields: Readonly<Record<string, readonly string[]>> = {
  'audio/x-raw': ['format', 'layout', 'rate', 'channels', 'channel-mask'],
  'video/x-raw': [
    ...['format', 'width', 'height', 'framerate', 'max-framerate', 'pixel-aspect-ratio', 'colorimetry'],
    ...['chroma-site', 'interlace-mode', 'field-order', 'views', 'multiview-mode', 'multiview-flags'],
    ...['mastering-display-info', 'content-light-level'],
  ],
};

/** A field that raw caps do not have would restrict nothing. */
export function checkRestriction(restriction: string): void {
  for (const { name, fields } of capsStructures(restriction).map(splitStructure)) {
    const known = rawFields[name];
    if (!known)
      throw new InputError(`A restriction cannot be ${name}. ${suggestName(name, Object.keys(rawFields))}`);
    const [unknown] = fields.find(([field]) => !known.includes(field)) ?? [];
    if (unknown) throw new InputError(`${name} has no field "${unknown}". ${suggestName(unknown, known)}`);
  }
}

async function deserialize(text: string): Promise<EncodingProfile | undefined> {
  const value = GValue.create(EncodingProfile.loadType());
  const isRead = await values.gst_value_deserialize.async(value.memory, text);
  const profile = isRead && value.pointer ? EncodingProfile.of(value.pointer) : undefined;
  value.free();
  return profile;
}

function whyUnwritable(format: string): string {
  const name = format.split(',')[0]!.trim();
  const isMp3 = name === 'audio/mpeg' && /mpegversion\s*=\s*(\(\w+\))?1/.test(format);
  const element = isMp3 ? 'lamemp3enc' : name.includes('/') ? writers[name] : name;
  const problem = `No installed encoder or muxer writes ${format}.`;
  if (element === undefined) {
    const meant = nearestName(name, Object.keys(writers));
    return `${problem} ${meant ? `Did you mean ${meant}?` : 'Check its spelling, or install a plugin for it.'}`;
  }
  if (!hasElement(element)) {
    const hint = packageHint(element) ?? 'Check its spelling, or install the plugin that has it.';
    return `${problem} The element "${element}" is not installed. ${hint}`;
  }
  return `${problem} ${element} is installed: "gst-inspect-1.0 ${element}" shows its rank and the caps that it writes.`;
}

export async function parseProfile(text: string): Promise<EncodingProfile> {
  const invalid = (cause: string): InputError =>
    new InputError(`The profile "${text}" is not valid: ${cause}. Write it as in ${exampleProfile}`);
  const parts = text.replace(/:$/, '').split(/(?<!\\):/);
  if (parts.includes('')) throw invalid('a part of it is empty');
  if (parts.some((part) => /^\d+(?:$|[,|+])/.test(part)))
    throw invalid(
      'a colon separates its parts, so one inside a value needs a backslash, as in high-4\\:4\\:4',
    );
  for (const [restriction, format] of parts.map((part) => part.split('->')))
    if (format !== undefined) checkRestriction(restriction!.replace(/\\(.)/g, '$1'));
  // gst-validate's manual has this short form, for which encodebin finds no muxer.
  const profile = await deserialize(
    text.replace(/^video\/mpegts(?=:)/, '$&,systemstream=true,packetsize=188'),
  );
  if (profile?.streams.length === 0) throw invalid('it has a container, but no format for a stream');
  if (profile) return profile;
  for (const part of parts) {
    const format = part.replace(/^.*->|[+|].*$/g, '');
    if (!(await deserialize(format))) throw new InputError(whyUnwritable(format));
    if (!(await deserialize(part))) throw invalid(`what follows ${format} is no +preset or |presence`);
  }
  throw invalid('it needs one container, and that must come first');
}
