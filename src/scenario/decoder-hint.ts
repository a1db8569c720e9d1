// What to install when decodebin or playbin finds no element for a stream.
import type { SerializedStructure } from '../flow/records.js';
import { plainField } from '../flow/serialized-structure.js';
import { packageHint } from '../gst/install-hints.js';

/** The usual element for caps. The first that fits counts. */
const usualElements: readonly (readonly [caps: RegExp, element: string])[] = [
  [/^video\/x-h264/, 'avdec_h264'],
  [/^video\/x-h265/, 'avdec_h265'],
  [/^video\/x-vp8/, 'vp8dec'],
  [/^video\/x-vp9/, 'vp9dec'],
  [/^video\/x-av1/, 'av1dec'],
  [/^video\/x-theora/, 'theoradec'],
  [/^video\/mpegts/, 'tsdemux'],
  [/^video\/mpeg.*systemstream=\(boolean\)true/, 'mpegpsdemux'],
  [/^video\/mpeg.*mpegversion=\(int\)4/, 'avdec_mpeg4'],
  [/^video\/mpeg/, 'avdec_mpeg2video'],
  [/^image\/jpeg/, 'jpegdec'],
  [/^image\/png/, 'pngdec'],
  [/^audio\/mpeg.*mpegversion=\(int\)1/, 'mpg123audiodec'],
  [/^audio\/mpeg/, 'avdec_aac'],
  [/^audio\/x-ac3/, 'avdec_ac3'],
  [/^audio\/x-eac3/, 'avdec_eac3'],
  [/^audio\/x-vorbis/, 'vorbisdec'],
  [/^audio\/x-opus/, 'opusdec'],
  [/^audio\/x-flac/, 'flacdec'],
  [/^audio\/x-alaw/, 'alawdec'],
  [/^audio\/x-mulaw/, 'mulawdec'],
  [/^audio\/x-wav/, 'wavparse'],
  [/^(video\/quicktime|audio\/x-m4a)/, 'qtdemux'],
  [/^\w+\/(x-matroska|webm)/, 'matroskademux'],
  [/^\w+\/ogg/, 'oggdemux'],
  [/^video\/x-msvideo/, 'avidemux'],
  [/^video\/x-flv/, 'flvdemux'],
  [/^video\/x-ms-asf/, 'asfdemux'],
];

/** For the structure of a `missing-plugin` message. Undefined where it asks for nothing well-known. */
export function missingPluginHint(message: SerializedStructure): string | undefined {
  const detail = plainField(message, 'detail')?.replace(/["\\]/g, '') ?? '';
  if (plainField(message, 'type') === 'element') {
    const hint = packageHint(detail);
    return hint && `The element "${detail}" is not installed. ${hint}`;
  }
  return plainField(message, 'type') === 'decoder' ? decoderHint(detail) : undefined;
}

export function decoderHint(undecodable: string): string {
  const media = undecodable.split(',', 1)[0];
  const element = usualElements.find(([caps]) => caps.test(undecodable))?.[1];
  const hint = packageHint(element ?? 'avdec_');
  return element
    ? `Nothing decodes ${media}. The usual element is "${element}". ${hint}`
    : `Nothing decodes ${media}. Many rarer decoders come from FFmpeg's plugin. ${hint}`;
}
