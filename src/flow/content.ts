// A buffer's content in a log: a checksum, an id, or the bytes themselves.
import type { ByteWriter } from './byte-writer.js';
import { checksumKind, digestAlgorithm, type DigestAlgorithm, type FlowOptions } from './options.js';
import type { BufferRecord } from './records.js';

/** Numbers contents in order of first sight. The logs of one test share one of these. */
export class ContentIds {
  private readonly ids = new Map<string, number>();

  idOf(digest: Uint8Array): number {
    const key = Buffer.from(digest.buffer, digest.byteOffset, digest.length).toString('latin1');
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.ids.size));
    return id;
  }
}

export function hashBytes(algorithm: DigestAlgorithm, bytes: Uint8Array | string): Buffer {
  // Loaded on first use: a worker whose tap does the hashing never pays for node:crypto.
  return process.getBuiltinModule('node:crypto').createHash(algorithm).update(bytes).digest();
}

export type ContentWriter = (out: ByteWriter, record: BufferRecord) => void;

const noBytes = new Uint8Array();
const checksumLabel = Buffer.from('checksum=');
const contentLabel = Buffer.from('content=');
const firstHexPrefix = Buffer.from('0x');
const nextHexPrefix = Buffer.from(' 0x');
const escapedNewline = Buffer.from('\\n');

const writeRawHex: ContentWriter = (out, { data }) => {
  out.bytes(contentLabel);
  data?.forEach((byte, index) => {
    out.bytes(index === 0 ? firstHexPrefix : nextHexPrefix);
    out.hexByte(byte);
  });
};

const writeRawText: ContentWriter = (out, { data }) => {
  out.bytes(contentLabel);
  let rest = data ?? noBytes;
  for (let newline = rest.indexOf(0x0a); newline >= 0; newline = rest.indexOf(0x0a)) {
    out.bytes(rest.subarray(0, newline));
    out.bytes(escapedNewline);
    rest = rest.subarray(newline + 1);
  }
  out.bytes(rest);
};

/** Writes the content field that the options ask for; undefined when they ask for none. */
export function contentWriter(options: FlowOptions, ids: ContentIds): ContentWriter | undefined {
  const kind = checksumKind(options);
  if (kind === 'raw-hex') return writeRawHex;
  if (kind === 'raw-text') return writeRawText;
  const algorithm = digestAlgorithm(options);
  if (!algorithm) return undefined;
  const digestOf = (record: BufferRecord): Uint8Array =>
    record.digest ?? hashBytes(algorithm, record.data ?? noBytes);
  if (kind === 'as-id') return (out, record) => out.text(`content-id=${ids.idOf(digestOf(record))}`);
  return (out, record) => {
    out.bytes(checksumLabel);
    out.hex(digestOf(record));
  };
}
