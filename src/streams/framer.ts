// Cuts a byte stream into buffers at places that do not depend on how it was chunked.

export interface FrameSink {
  /** A piece of a frame that goes on in a later chunk. */
  piece(bytes: Uint8Array): void;
  /** The last piece of a frame. */
  frame(bytes: Uint8Array): void;
}

export class Framer {
  /** How much of the current frame has been passed on. */
  private held = 0;

  constructor(
    private readonly frame: 'line' | 'whole' | number,
    private readonly sink: FrameSink,
  ) {}

  write(bytes: Uint8Array): void {
    let start = 0;
    for (let end; (end = this.frameEnd(bytes, start)) > 0; start = end) {
      this.held = 0;
      this.sink.frame(bytes.subarray(start, end));
    }
    if (start === bytes.length) return;
    this.held += bytes.length - start;
    this.sink.piece(bytes.subarray(start));
  }

  /** Passes on what is left as a last, shorter frame. */
  end(): void {
    if (this.held === 0) return;
    this.held = 0;
    this.sink.frame(new Uint8Array());
  }

  /** 0 when the frame does not end in these bytes. A line keeps its line feed, so a lost one shows. */
  private frameEnd(bytes: Uint8Array, start: number): number {
    if (this.frame === 'whole') return 0;
    if (this.frame === 'line') return bytes.indexOf(0x0a, start) + 1;
    const end = start + this.frame - this.held;
    return end <= bytes.length ? end : 0;
  }
}
