// Spells the metas of a buffer as a log shows them.
import type { FlowOptions } from '../../flow/options.js';
import type { Pointer } from '../declare.js';
import { c, declare } from '../functions.js';
import { constants, offsets } from '../layouts.js';
import { readBytes, readInt, readPointer, readString } from '../memory.js';
import { aligned, recordOffsets, recordSizes } from './record-layout.js';

const audio = declare('gstaudio', {
  gst_audio_channel_position_get_type: ['pointer'],
  gst_audio_layout_get_type: ['pointer'],
});

/** The copy of the meta's struct starts at `at`. `address` is the meta itself, alive only in a held record. */
type Speller = (view: DataView, at: number, address: Pointer) => string | undefined;

/** Whether spelling a meta reads memory that the tap does not copy. */
export function needsLiveMetas(options: FlowOptions): boolean {
  return options.loggedUnregisteredSeiUuids !== undefined || options.extraSerializedMetas !== undefined;
}

function nicknames(type: Pointer): (value: number) => string {
  const values = c.g_type_class_ref(type);
  const known: Record<number, string> = {};
  return (value) => {
    if (known[value]) return known[value];
    const entry = c.g_enum_get_value(values, value);
    return (known[value] = entry ? readString(entry, offsets['GEnumValue.value_nick']) : String(value));
  };
}

function audioSpeller(): Speller {
  const layoutName = nicknames(audio.gst_audio_layout_get_type());
  const positionName = nicknames(audio.gst_audio_channel_position_get_type());
  return (view, at) => {
    const info = (member: 'flags' | 'layout' | 'rate' | 'channels' | 'bpf' | 'position', index = 0): number =>
      view.getInt32(at + offsets[`GstAudioMeta.info.${member}`] + index * 4, true);
    const format = view.getBigUint64(at + offsets['GstAudioMeta.info.finfo'], true);
    const isUnpositioned = info('flags') & constants.GST_AUDIO_FLAG_UNPOSITIONED;
    const positions = Array.from(
      { length: isUnpositioned ? 0 : Math.min(info('channels'), 64) },
      (_, index) => positionName(info('position', index)),
    );
    const fields = [
      `format=${readString(format, offsets['GstAudioFormatInfo.name'])}, layout=${layoutName(info('layout'))}`,
      `rate=${info('rate')}, bpf=${info('bpf')}, flags=${isUnpositioned ? 'unpositioned' : 'none'}`,
      `channels=${info('channels')}, position=[${positions.join(', ')}]`,
    ];
    return `GstAudioMeta[${fields.join(', ')}]`;
  };
}

const spellRegion: Speller = (view, at) => {
  const side = (member: 'x' | 'y' | 'w' | 'h'): number =>
    view.getUint32(at + offsets[`GstVideoRegionOfInterestMeta.${member}`], true);
  return `GstVideoRegionOfInterestMeta[x=${side('x')}, y=${side('y')}, width=${side('w')}, height=${side('h')}]`;
};

const seiMeta = 'GstVideoSEIUserDataUnregisteredMeta';

function seiUuid(view: DataView, at: number): string {
  const hex = Buffer.from(view.buffer, at + offsets[`${seiMeta}.uuid`], 16).toString('hex');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

const spellSei: Speller = (view, at) => {
  const size = Number(view.getBigUint64(at + offsets[`${seiMeta}.size`], true));
  const data = readBytes(view.getBigUint64(at + offsets[`${seiMeta}.data`], true), size).toString('latin1');
  const isText = /^[ -~]*$/.test(data.replaceAll('\0', ''));
  const shown = isText ? `"${data.split('\0')[0]}"` : '<binary>';
  return `${seiMeta}[uuid=${seiUuid(view, at)}, size=${size}${size > 0 ? `, data=${shown}` : ''}]`;
};

function serializing(name: string): Speller {
  return (_view, _at, address) => {
    const array = c.g_byte_array_new();
    const size = c.gst_meta_serialize_simple(address, array) ? readInt(array, offsets['GByteArray.len']) : 0;
    const text = readBytes(readPointer(array, offsets['GByteArray.data']), size).toString('base64');
    c.g_byte_array_free(array, true);
    return text ? `${name}(${text})` : name;
  };
}

function spellerFor(
  name: string,
  { extraSerializedMetas, loggedUnregisteredSeiUuids: uuids }: FlowOptions,
): Speller {
  // Copying a buffer adds this one, so it says nothing about the stream.
  if (name === 'GstParentBufferMeta') return () => undefined;
  const serializer =
    extraSerializedMetas?.some((chosen) => chosen === name || chosen === 'all') && serializing(name);
  if (name === seiMeta && uuids) {
    return (view, at, address) =>
      uuids.includes(seiUuid(view, at)) ? (serializer || spellSei)(view, at, address) : undefined;
  }
  if (serializer) return serializer;
  if (name === 'GstAudioMeta') return audioSpeller();
  return name === 'GstVideoRegionOfInterestMeta' ? spellRegion : () => name;
}

export class MetaReader {
  private readonly spellers = new Map<Pointer, Speller>();
  private last: readonly string[] = [];

  constructor(private readonly options: FlowOptions) {}

  /** Gives the same array again while the metas stay the same. */
  read(view: DataView, at: number, count: number): readonly string[] {
    const names: string[] = [];
    for (; count > 0; count--) {
      const type = view.getBigUint64(at + recordOffsets['VfMetaRecord.type'], true);
      let spell = this.spellers.get(type);
      if (!spell) this.spellers.set(type, (spell = spellerFor(c.g_type_name(type), this.options)));
      const name = spell(
        view,
        at + recordSizes.VfMetaRecord,
        view.getBigUint64(at + recordOffsets['VfMetaRecord.address'], true),
      );
      if (name !== undefined) names.push(name);
      at += recordSizes.VfMetaRecord + aligned(view.getUint32(at + recordOffsets['VfMetaRecord.size'], true));
    }
    const isSame =
      names.length === this.last.length && names.every((name, index) => name === this.last[index]);
    return isSame ? this.last : (this.last = names);
  }
}
