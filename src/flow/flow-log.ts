// Records to log lines, for one pad or tap point.
import { ByteWriter } from './byte-writer.js';
import { contentWriter, type ContentIds, type ContentWriter } from './content.js';
import { eventLine, logsField } from './event-line.js';
import { recordsBuffers, recordsSize, type FlowOptions } from './options.js';
import type { BufferRecord, EventRecord, RecordSink } from './records.js';

/** A field's label as the first field of a line, and as a later one. */
type Label = readonly [first: Buffer, later: Buffer];
const label = (text: string): Label => [Buffer.from(text), Buffer.from(`, ${text}`)];

const bufferPrefix = Buffer.from('buffer: ');
const checksumAt = 'buffer: checksum='.length;
const emptyBuffer = Buffer.from('(empty)');

/** Digests of `size` bytes each, one after the other from `start` on. */
export interface Digests {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly size: number;
}

/** A field that lists names. It keeps the last text, since neighbouring buffers mostly agree. */
class ListField {
  private names: readonly string[] | undefined;
  private text: Label | undefined;

  constructor(private readonly format: (names: readonly string[]) => string | undefined) {}

  textFor(names: readonly string[]): Label | undefined {
    if (names.length === 0) return undefined;
    if (names !== this.names) {
      const text = this.format(names);
      this.names = names;
      this.text = text === undefined ? undefined : label(text);
    }
    return this.text;
  }
}

export class FlowLog implements RecordSink {
  private readonly out: ByteWriter;
  private readonly logsBuffers: boolean;
  private readonly content: ContentWriter | undefined;
  private readonly size: Label | undefined;
  private readonly dts: Label | undefined;
  private readonly pts: Label | undefined;
  private readonly duration: Label | undefined;
  private readonly flags: ListField | undefined;
  private readonly metas: ListField | undefined;
  private digest: Uint8Array | undefined;
  private lineHasField = false;

  constructor(
    private readonly options: FlowOptions,
    ids: ContentIds,
    write: (bytes: Uint8Array) => void,
  ) {
    const ifLogged = <T>(field: string, value: T): T | undefined =>
      logsField(options, 'buffer', field) ? value : undefined;
    const flagsText = (flags: readonly string[]): string | undefined => {
      const kept = flags.filter((flag) => !options.ignoredBufferFlags?.includes(flag));
      return kept.length > 0 ? `flags=${kept.join(' ')}` : undefined;
    };
    this.out = new ByteWriter(write);
    this.logsBuffers = recordsBuffers(options);
    this.content = contentWriter(options, ids);
    this.size = recordsSize(options) ? label('size=') : undefined;
    this.dts = ifLogged('dts', label('dts='));
    this.pts = ifLogged('pts', label('pts='));
    this.duration = ifLogged('dur', label('dur='));
    this.flags = ifLogged('flags', new ListField(flagsText));
    this.metas = ifLogged('meta', new ListField((metas) => `meta=${metas.join(', ')}`));
  }

  buffer(record: BufferRecord): void {
    if (!this.logsBuffers) return;
    const { out } = this;
    out.bytes(bufferPrefix);
    this.content?.(out, record);
    this.lineHasField = this.content !== undefined;
    if (this.field(this.size)) out.text(String(record.size));
    if (record.dts !== null && this.field(this.dts)) out.time(record.dts);
    if (record.pts !== null && this.field(this.pts)) out.time(record.pts);
    if (record.duration !== null && this.field(this.duration)) out.time(record.duration);
    this.field(this.flags?.textFor(record.flags));
    this.field(this.metas?.textFor(record.metas));
    if (!this.lineHasField) out.bytes(emptyBuffer);
    out.byte(0x0a);
  }

  /** Logs `count` buffers that are all like `record`, apart from their checksums. Only one line is formatted. */
  similarBuffers(record: BufferRecord, count: number, digests?: Digests): void {
    if (!this.logsBuffers) return;
    const { out } = this;
    if (digests) {
      const digest = (this.digest ??= new Uint8Array(digests.size));
      for (let byte = 0; byte < digest.length; byte++) digest[byte] = digests.bytes[digests.start + byte]!;
      record.digest = digest;
    }
    if (count === 1) return this.buffer(record);
    out.repeat(
      count,
      () => this.buffer(record),
      digests &&
        ((start, index) =>
          out.hexAt(start + checksumAt, digests.bytes, digests.start + index * digests.size, digests.size)),
    );
  }

  event(record: EventRecord): void {
    const line = eventLine(this.options, record);
    if (line !== undefined) this.line(line);
  }

  checkpoint(text?: string): void {
    this.out.text(text === undefined ? '\nCHECKPOINT\n\n' : `\nCHECKPOINT: ${text}\n\n`);
  }

  line(text: string): void {
    this.out.text(`${text}\n`);
  }

  /** Hands over the lines that are still buffered. */
  flush(): void {
    this.out.flush();
  }

  /** Writes a label, unless the field is left out. */
  private field(text: Label | undefined): boolean {
    if (!text) return false;
    this.out.bytes(text[this.lineHasField ? 1 : 0]);
    this.lineHasField = true;
    return true;
  }
}
