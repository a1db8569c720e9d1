// What GStreamer's discoverer says about a media file, as plain data.
import { InputError } from '../support/input-error.js';
import { takeCaps } from './caps.js';
import type { Pointer } from './declare.js';
import { c, declare } from './functions.js';
import { takeError } from './initialize.js';
import { constants } from './layouts.js';
import { listItems } from './lists.js';
import { readPointer, readString, Slot } from './memory.js';

const pbutils = declare('gstpbutils', {
  gst_discoverer_discover_uri: ['pointer?', 'pointer', 'string', 'pointer'],
  gst_discoverer_info_get_duration: ['uint64', 'pointer'],
  gst_discoverer_info_get_missing_elements_installer_details: ['pointer?', 'pointer'],
  gst_discoverer_info_get_result: ['int', 'pointer'],
  gst_discoverer_info_get_seekable: ['boolean', 'pointer'],
  gst_discoverer_info_get_stream_info: ['pointer?', 'pointer'],
  gst_discoverer_info_get_stream_list: ['pointer?', 'pointer'],
  gst_discoverer_info_get_tags: ['pointer?', 'pointer'],
  gst_discoverer_new: ['pointer?', 'uint64', 'pointer'],
  gst_discoverer_stream_info_get_caps: ['pointer?', 'pointer'],
  gst_discoverer_stream_info_get_next: ['pointer?', 'pointer'],
  gst_discoverer_stream_info_get_stream_id: ['string?', 'pointer'],
  gst_discoverer_stream_info_get_stream_type_nick: ['string', 'pointer'],
  gst_discoverer_stream_info_get_tags: ['pointer?', 'pointer'],
  gst_discoverer_stream_info_list_free: ['void', 'pointer'],
});
const tagLists = declare('gstreamer', { gst_tag_list_to_string: ['new string', 'pointer'] });

export interface DiscoveredStream {
  /** `container`, `audio`, `video`, `video(image)`, `subtitles` or `unknown`. */
  readonly type: string;
  readonly caps: string;
  readonly id: string | undefined;
  readonly tags: string | undefined;
}

export interface Discovery {
  readonly duration: bigint;
  readonly isSeekable: boolean;
  readonly tags: string | undefined;
  /** The container, or a wrapper such as an ID3 tag. */
  readonly outer: DiscoveredStream | undefined;
  readonly streams: readonly DiscoveredStream[];
  /** Why the rest is incomplete. */
  readonly failure?: {
    readonly message: string;
    /** The bytes are of no format that GStreamer knows. */
    readonly isUnknownType: boolean;
    /** The caps that no installed element takes. */
    readonly undecodable: readonly string[];
  };
}

const patience = 60;
const tagsText = (list: Pointer | null): string | undefined =>
  list ? tagLists.gst_tag_list_to_string(list) : undefined;

function readStream(stream: Pointer): DiscoveredStream {
  return {
    type: pbutils.gst_discoverer_stream_info_get_stream_type_nick(stream),
    caps: takeCaps(pbutils.gst_discoverer_stream_info_get_caps(stream)) ?? '',
    id: pbutils.gst_discoverer_stream_info_get_stream_id(stream) ?? undefined,
    tags: tagsText(pbutils.gst_discoverer_stream_info_get_tags(stream)),
  };
}

/** A stream, and each that is wrapped in the one before. Takes over the reference. */
function readChain(stream: Pointer | null): DiscoveredStream[] {
  if (!stream) return [];
  const chain = [readStream(stream), ...readChain(pbutils.gst_discoverer_stream_info_get_next(stream))];
  c.g_object_unref(stream);
  return chain;
}

function readStreams(info: Pointer): Pick<Discovery, 'outer' | 'streams'> {
  const chain = readChain(pbutils.gst_discoverer_info_get_stream_info(info));
  const [outer, ...inner] = chain;
  if (outer?.type !== 'container')
    return inner.length > 0 ? { outer, streams: inner } : { outer: undefined, streams: chain };
  const list = pbutils.gst_discoverer_info_get_stream_list(info);
  const streams = listItems(list).map(readStream);
  pbutils.gst_discoverer_stream_info_list_free(list);
  return { outer, streams };
}

/** Each detail reads `gstreamer|1.0|program|H.264 decoder|decoder-CAPS`. */
function undecodableIn(info: Pointer): string[] {
  if (!hasResult(info, 'missing plugins')) return [];
  const list = pbutils.gst_discoverer_info_get_missing_elements_installer_details(info);
  const details: string[] = [];
  while (list && readPointer(list, details.length * 8)) details.push(readString(list, details.length * 8));
  return details.flatMap((detail) => /\|decoder-(.*)$/s.exec(detail)?.[1] ?? []);
}

/** GstDiscovererResult. */
const results = ['ok', 'invalid URI', 'error', 'timeout', 'busy', 'missing plugins'] as const;

function hasResult(info: Pointer, result: (typeof results)[number]): boolean {
  return results[pbutils.gst_discoverer_info_get_result(info)] === result;
}

export async function discover(uri: string): Promise<Discovery> {
  const error = new Slot();
  const discoverer = await pbutils.gst_discoverer_new.async(BigInt(patience * 1e9), error);
  const info = discoverer && (await pbutils.gst_discoverer_discover_uri.blocking(discoverer, uri, error));
  const reported = error.value ? takeError(error.value) : undefined;
  if (!discoverer || !info) throw new InputError(`GStreamer's discoverer cannot start: ${reported?.message}`);
  const message = hasResult(info, 'timeout')
    ? `No data came within ${patience} s.`
    : (reported?.message ?? (hasResult(info, 'ok') ? undefined : 'A plugin is missing.'));
  const { GST_STREAM_ERROR_TYPE_NOT_FOUND, GST_STREAM_ERROR_WRONG_TYPE } = constants;
  const isUnknownType =
    reported?.domain === 'gst-stream-error-quark' &&
    [GST_STREAM_ERROR_TYPE_NOT_FOUND, GST_STREAM_ERROR_WRONG_TYPE].some((code) => code === reported.code);
  const discovery = {
    duration: pbutils.gst_discoverer_info_get_duration(info),
    isSeekable: pbutils.gst_discoverer_info_get_seekable(info),
    tags: tagsText(pbutils.gst_discoverer_info_get_tags(info)),
    ...readStreams(info),
    failure: message === undefined ? undefined : { message, isUnknownType, undecodable: undecodableIn(info) },
  };
  c.g_object_unref(info);
  await c.g_object_unref.async(discoverer);
  return discovery;
}
