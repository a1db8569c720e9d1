// Cuts what a host prints into its greeting and its frames.
import { MalformedError, wire, wireOffsets, wireSizes } from './wire.js';

export const greetingStart = 'validateflow-host ';

export interface Greeting {
  readonly version: string;
  /** As `uname` prints them, such as `Linux` and `aarch64`. */
  readonly system: string;
  readonly architecture: string;
}

export interface FrameListener {
  greeting(greeting: Greeting): void;
  /** The records of a test are passed on as they come, so one frame of them may take several calls. */
  frame(kind: number, peer: number, body: Buffer): void;
}

const longestBanner = 1 << 20;
const greetingLine = new RegExp(`\n${greetingStart}(\\S+) (\\S+) (\\S+)\r?\n`);

export class FrameReader {
  /** What came before the greeting, such as the banner of a login. */
  banner = '';
  hasGreeted = false;
  private unread: Buffer | undefined;
  private data = { peer: 0, missing: 0 };

  constructor(private readonly listener: FrameListener) {}

  get isInsideFrame(): boolean {
    return this.unread !== undefined || this.data.missing > 0;
  }

  read(chunk: Buffer): void {
    let bytes = this.unread ? Buffer.concat([this.unread, chunk]) : chunk;
    this.unread = undefined;
    if (!this.hasGreeted) bytes = this.skipBanner(bytes);
    while (bytes.length > 0) {
      const used = this.data.missing > 0 ? this.readData(bytes) : this.readFrame(bytes);
      if (used === 0) return void (this.unread = bytes);
      bytes = bytes.subarray(used);
    }
  }

  private skipBanner(bytes: Buffer): Buffer {
    const text = this.banner + bytes.toString('latin1');
    const match = greetingLine.exec(text);
    this.banner = text.slice(0, match?.index);
    if (!match && text.length > longestBanner) throw new MalformedError('it printed no greeting');
    if (!match) return Buffer.alloc(0);
    const [line, version = '', system = '', architecture = ''] = match;
    if (line.endsWith('\r\n')) throw new MalformedError('a terminal lies in between and changes the bytes');
    this.hasGreeted = true;
    this.listener.greeting({ version, system, architecture });
    return bytes.subarray(bytes.length - (text.length - match.index - line.length));
  }

  private readData(bytes: Buffer): number {
    const size = Math.min(this.data.missing, bytes.length);
    this.data.missing -= size;
    this.listener.frame(wire.VF_FRAME_DATA, this.data.peer, bytes.subarray(0, size));
    return size;
  }

  /** Returns how many bytes it used. */
  private readFrame(bytes: Buffer): number {
    const start = wireSizes.VfFrame;
    if (bytes.length < start) return 0;
    const size = bytes.readUInt32LE(wireOffsets['VfFrame.size']);
    const kind = bytes.readUInt32LE(wireOffsets['VfFrame.kind']);
    const peer = bytes.readUInt32LE(wireOffsets['VfFrame.peer']);
    const fits = kind === wire.VF_FRAME_EXIT ? size === wireSizes.VfExit : size <= wire.VF_RING_SIZE;
    if (kind < wire.VF_FRAME_DATA || kind > wire.VF_FRAME_KNOCK || !fits)
      throw new MalformedError(`it sent a frame of kind ${kind} with ${size} bytes`);
    if (kind === wire.VF_FRAME_DATA) {
      this.data = { peer, missing: size };
      return start;
    }
    if (bytes.length < start + size) return 0;
    this.listener.frame(kind, peer, bytes.subarray(start, start + size));
    return start + size;
  }
}
