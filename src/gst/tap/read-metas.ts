// Spells the metas of a buffer as a log shows them.
import type { FlowOptions } from '../../flow/options.js';
import type { Batch } from '../../host/records.js';
import { constants, offsets } from '../layouts.js';
import { tap } from './queue.js';
import { recordOffsets, recordSizes } from './record-layout.js';

export interface MetaOptions extends FlowOptions {
  /** Gets each GstAudioMeta, just before its buffer. */
  readonly onAudioMeta?: (struct: Buffer) => void;
}

/** The parts of a VfMetaRecord. */
interface Meta {
  readonly struct: Buffer;
  readonly followed: Buffer;
  readonly serialized: Buffer;
}

/** A speller that is a plain text, or undefined for a meta that is left out, looks at no part. */
type Speller = string | undefined | ((meta: Meta) => string | undefined);

const seiMeta = 'GstVideoSEIUserDataUnregisteredMeta';

/** Has the tap copy what the spellers need from behind the pointers of a meta. */
export function followMetas(): void {
  tap.vf_follow_meta(
    'GstAudioMeta',
    offsets['GstAudioMeta.info.finfo'],
    -1,
    offsets['GstAudioFormatInfo.name'],
  );
  tap.vf_follow_meta(seiMeta, offsets[`${seiMeta}.data`], offsets[`${seiMeta}.size`], -1);
}

/** GstAudioChannelPosition by nickname, from its lowest value up. */
export const channelPositions =
  `none mono invalid front-left front-right front-center lfe1 rear-left rear-right
  front-left-of-center front-right-of-center rear-center lfe2 side-left side-right top-front-left top-front-right
  top-front-center top-center top-rear-left top-rear-right top-side-left top-side-right top-rear-center
  bottom-front-center bottom-front-left bottom-front-right wide-left wide-right surround-left
  surround-right`.split(/\s+/);
const laterPositions = ['top-surround-left', 'top-surround-right'];

function positionName(position: number): string {
  const index = position - constants.GST_AUDIO_CHANNEL_POSITION_NONE;
  return channelPositions[index] ?? laterPositions[index - channelPositions.length] ?? String(position);
}

function spellAudio({ struct, followed }: Meta): string {
  const info = (member: 'flags' | 'layout' | 'rate' | 'channels' | 'bpf' | 'position', index = 0): number =>
    struct.readInt32LE(offsets[`GstAudioMeta.info.${member}`] + index * 4);
  const isUnpositioned = info('flags') & constants.GST_AUDIO_FLAG_UNPOSITIONED;
  const positions = Array.from({ length: isUnpositioned ? 0 : Math.min(info('channels'), 64) }, (_, index) =>
    positionName(info('position', index)),
  );
  const layout =
    info('layout') === constants.GST_AUDIO_LAYOUT_INTERLEAVED ? 'interleaved' : 'non-interleaved';
  const fields = [
    `format=${followed.toString()}, layout=${layout}`,
    `rate=${info('rate')}, bpf=${info('bpf')}, flags=${isUnpositioned ? 'unpositioned' : 'none'}`,
    `channels=${info('channels')}, position=[${positions.join(', ')}]`,
  ];
  return `GstAudioMeta[${fields.join(', ')}]`;
}

function spellRegion({ struct }: Meta): string {
  const side = (member: 'x' | 'y' | 'w' | 'h'): number =>
    struct.readUInt32LE(offsets[`GstVideoRegionOfInterestMeta.${member}`]);
  return `GstVideoRegionOfInterestMeta[x=${side('x')}, y=${side('y')}, width=${side('w')}, height=${side('h')}]`;
}

function seiUuid({ struct }: Meta): string {
  const at = offsets[`${seiMeta}.uuid`];
  return struct.toString('hex', at, at + 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function spellSei(meta: Meta): string {
  const data = meta.followed.toString('latin1');
  const isText = /^[ -~]*$/.test(data.replaceAll('\0', ''));
  const shown = isText ? `"${data.split('\0')[0]}"` : '<binary>';
  return `${seiMeta}[uuid=${seiUuid(meta)}, size=${data.length}${data ? `, data=${shown}` : ''}]`;
}

const spellers: Readonly<Record<string, (meta: Meta) => string>> = {
  GstAudioMeta: spellAudio,
  GstVideoRegionOfInterestMeta: spellRegion,
};

function spellerFor(
  name: string,
  { extraSerializedMetas, loggedUnregisteredSeiUuids, onAudioMeta }: MetaOptions,
): Speller {
  // Copying a buffer adds this one, so it says nothing about the stream.
  if (name === 'GstParentBufferMeta') return undefined;
  if (name === 'GstAudioMeta' && onAudioMeta) return ({ struct }) => void onAudioMeta(struct);
  const uuids = name === seiMeta ? loggedUnregisteredSeiUuids : undefined;
  const usual = uuids ? spellSei : spellers[name];
  const isSerialized = extraSerializedMetas?.some((chosen) => chosen === name || chosen === 'all');
  if (!usual && !isSerialized) return name;
  return (meta) => {
    if (uuids && !uuids.includes(seiUuid(meta))) return undefined;
    if (isSerialized && meta.serialized.length > 0) return `${name}(${meta.serialized.toString('base64')})`;
    return usual?.(meta) ?? name;
  };
}

const {
  'VfMetaRecord.type': typeAt,
  'VfMetaRecord.name_size': nameSizeAt,
  'VfMetaRecord.struct_size': structSizeAt,
  'VfMetaRecord.followed_size': followedSizeAt,
  'VfMetaRecord.serialized_size': serializedSizeAt,
} = recordOffsets;

export class MetaReader {
  private readonly spellers = new Map<bigint, Speller>();
  private last: readonly string[] = [];

  constructor(private readonly options: MetaOptions) {}

  /** Gives the same array again while the metas stay the same. */
  read({ view, bytes }: Batch, at: number, count: number): readonly string[] {
    const names: string[] = [];
    for (; count > 0; count--) {
      const type = view.getBigUint64(at + typeAt, true);
      const name = at + recordSizes.VfMetaRecord;
      const struct = name + view.getUint32(at + nameSizeAt, true);
      const followed = struct + view.getUint32(at + structSizeAt, true);
      const serialized = followed + view.getUint32(at + followedSizeAt, true);
      at = serialized + view.getUint32(at + serializedSizeAt, true);
      if (!this.spellers.has(type))
        this.spellers.set(type, spellerFor(bytes.toString('utf8', name, struct), this.options));
      const speller = this.spellers.get(type);
      const text =
        typeof speller !== 'function'
          ? speller
          : speller({
              struct: bytes.subarray(struct, followed),
              followed: bytes.subarray(followed, serialized),
              serialized: bytes.subarray(serialized, at),
            });
      if (text !== undefined) names.push(text);
    }
    const isSame =
      names.length === this.last.length && names.every((name, index) => name === this.last[index]);
    return isSame ? this.last : (this.last = names);
  }
}
