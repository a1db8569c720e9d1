// How long a media file says it is. Most demuxers play a file that was cut short without a word.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

interface Bytes {
  readonly size: number;
  /** Zeros past the end. */
  at(offset: number, length: number): Buffer;
}

/** Undefined for another format, and for a file that was written as a stream of unknown length. */
type Measure = (file: Bytes) => number | undefined;

const startsWith = (file: Bytes, offset: number, mark: string): boolean =>
  file.at(offset, mark.length).toString('latin1') === mark;

/** The end of the last of the parts that follow each other from `start`. It stops at what is no part. */
function endOfParts(file: Bytes, start: number, lengthAt: (offset: number) => number | undefined): number {
  let end = start;
  for (let length; end < file.size && (length = lengthAt(end));) end += length;
  return end;
}

const riff: Measure = (file) =>
  endOfParts(file, 0, (offset) => {
    const length = file.at(offset + 4, 4).readUInt32LE();
    // Writers that cannot seek put a huge round number here.
    const isPlaceholder = length >= 0x7fff0000 && (length <= 0x80000100 || length === 0xffffffff);
    return startsWith(file, offset, 'RIFF') && !isPlaceholder ? 8 + length : undefined;
  });

const isoMedia: Measure = (file) => {
  if (!startsWith(file, 4, 'ftyp')) return undefined;
  return endOfParts(file, 0, (offset) => {
    const header = file.at(offset, 16);
    if (
      !/^(ftyp|moov|mdat|moof|mfra|sidx|styp|free|skip|wide|meta|uuid)$/.test(header.toString('latin1', 4, 8))
    )
      return undefined;
    return header.readUInt32BE() === 1 ? Number(header.readBigUInt64BE(8)) : header.readUInt32BE();
  });
};

const matroska: Measure = (file) =>
  endOfParts(file, 0, (offset) => {
    if (!['\x1a\x45\xdf\xa3', '\x18\x53\x80\x67'].some((id) => startsWith(file, offset, id)))
      return undefined;
    // The leading zeros of a size tell how many bytes it has. All ones mean that it is unknown.
    const bytes = file.at(offset + 4, 8);
    const width = Math.clz32(bytes[0]!) - 23;
    if (width > 8) return undefined;
    const size = BigInt.asUintN(7 * width, bytes.readBigUInt64BE() >> BigInt(64 - 8 * width));
    return size === 2n ** BigInt(7 * width) - 1n ? undefined : 4 + width + Number(size);
  });

/** The end of the last page. */
const ogg: Measure = (file) => {
  if (!startsWith(file, 0, 'OggS')) return undefined;
  const from = Math.max(0, file.size - 65_536);
  const page = from + file.at(from, 65_536).lastIndexOf('OggS\0');
  if (page < from) return undefined;
  const header = file.at(page, 27);
  const lengths = file.at(page + 27, header[26]!);
  return lengths.reduce((end, length) => end + length, page + 27 + lengths.length);
};

const transportStream: Measure = (file) =>
  [0, 188, 376].every((offset) => startsWith(file, offset, 'G'))
    ? Math.ceil(file.size / 188) * 188
    : undefined;

const programStream: Measure = (file) =>
  startsWith(file, 0, '\0\0\x01\xba')
    ? endOfParts(file, 0, (offset) => {
        const header = file.at(offset, 14);
        if (header.readUIntBE(0, 3) !== 1 || header[3]! < 0xba) return undefined;
        if (header[3] !== 0xba) return 6 + header.readUInt16BE(4);
        return header[4]! & 0x40 ? 14 + (header[13]! & 7) : 12;
      })
    : undefined;

const flv: Measure = (file) =>
  startsWith(file, 0, 'FLV\x01')
    ? endOfParts(file, 13, (offset) => {
        const header = file.at(offset, 4);
        return [8, 9, 18].includes(header[0]!) ? 15 + header.readUIntBE(1, 3) : undefined;
      })
    : undefined;

const png: Measure = (file) =>
  startsWith(file, 0, '\x89PNG')
    ? endOfParts(file, 8, (offset) =>
        startsWith(file, offset - 8, 'IEND') ? undefined : 12 + file.at(offset, 4).readUInt32BE(),
      )
    : undefined;

/** The Xing header, in the first frame, may count the frames and then the bytes. */
const mp3: Measure = (file) => {
  const tagLength = file.at(6, 4).reduce((length, byte) => length * 128 + byte, 0);
  const start = startsWith(file, 0, 'ID3') ? 10 + tagLength : 0;
  const frame = file.at(start, 64);
  const header = frame.toString('latin1', 0, 44).search(/Xing|Info/);
  if (frame[0] !== 0xff || header < 0 || (frame[header + 7]! & 3) !== 3) return undefined;
  // Some writers count the tag too, so it is not added.
  return frame.readUInt32BE(header + 12);
};

const adts: Measure = (file) =>
  endOfParts(file, 0, (offset) => {
    const header = file.at(offset, 6);
    return (header.readUInt16BE() & 0xfff6) === 0xfff0 ? (header.readUIntBE(3, 3) >> 5) & 0x1fff : undefined;
  });

const ac3Rates = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640];

/** A frame holds 1536 samples, so its size follows from its bit rate and its sample rate. */
const ac3: Measure = (file) =>
  endOfParts(file, 0, (offset) => {
    const header = file.at(offset, 6);
    const [sampleRate, kilobits] = [[48, 44.1, 32][header[4]! >> 6], ac3Rates[(header[4]! & 63) >> 1]];
    if (header.readUInt16BE() !== 0x0b77 || header[5]! >> 3 > 8 || !sampleRate || !kilobits) return undefined;
    return 2 * (Math.floor((kilobits * 96) / sampleRate) + (sampleRate === 44.1 ? header[4]! & 1 : 0));
  });

/** The end of its metadata. Frames do not state their size. */
const flac: Measure = (file) => {
  if (!startsWith(file, 0, 'fLaC')) return undefined;
  let isLast = false;
  return endOfParts(file, 4, (offset) => {
    if (isLast) return undefined;
    const header = file.at(offset, 4);
    isLast = header[0]! >= 0x80;
    return 4 + header.readUIntBE(1, 3);
  });
};

const measures = [
  riff,
  isoMedia,
  matroska,
  ogg,
  transportStream,
  programStream,
  flv,
  png,
  mp3,
  adts,
  ac3,
  flac,
];

/** The least number of bytes that the headers in `path` call for; 0 where they do not say. */
export function promisedSize(path: string): number {
  const descriptor = openSync(path, 'r');
  try {
    const file: Bytes = {
      size: fstatSync(descriptor).size,
      at(offset, length) {
        const bytes = Buffer.alloc(length);
        readSync(descriptor, bytes, 0, length, offset);
        return bytes;
      },
    };
    return Math.max(...measures.map((measure) => measure(file) ?? 0));
  } finally {
    closeSync(descriptor);
  }
}
