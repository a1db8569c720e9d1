import { Entry, isBufferLine } from './entry.js';

// These bound the memory, whatever the length of the log or of its lines.
const windowLines = 1024;
const windowBytes = 4 * 1024 * 1024;

export interface Window {
  readonly entries: readonly Entry[];
  /** Whether the log goes on after it. */
  readonly isOpen: boolean;
}

/** Reads a log from start to end, with a bounded look ahead. */
export class EntryQueue {
  buffersLeft = 0;
  private readonly lines: Generator<string, void>;
  private ahead: Entry[] = [];
  private position = 0;
  private lineCount = 0;

  constructor(private readonly open: () => Generator<string, void>) {
    for (const line of open()) if (isBufferLine(line)) this.buffersLeft++;
    this.lines = open();
  }

  peek(): Entry | undefined {
    if (this.position === this.ahead.length) {
      const entry = this.read();
      if (!entry) return undefined;
      this.ahead = [entry];
      this.position = 0;
    }
    return this.ahead[this.position];
  }

  /** Moves past the entry that `peek` or `window` gave first. */
  advance(): void {
    if (this.ahead[this.position++]?.isBuffer) this.buffersLeft--;
  }

  window(): Window {
    const entries = (this.ahead = this.ahead.slice(this.position));
    this.position = 0;
    let bytes = entries.reduce((sum, { text }) => sum + text.length, 0);
    while (entries.length < windowLines && bytes < windowBytes) {
      const entry = this.read();
      if (!entry) return { entries, isOpen: false };
      entries.push(entry);
      bytes += entry.text.length;
    }
    return { entries, isOpen: true };
  }

  /** How many buffers come before the next line that reads `text`, if no more than `limit` do. */
  buffersBefore(text: string, limit: number): number | undefined {
    let skip = (this.peek()?.line ?? Infinity) - 1;
    let buffers = 0;
    for (const line of this.open()) {
      if (skip-- > 0) continue;
      if (line === text) return buffers;
      if (isBufferLine(line) && ++buffers > limit) break;
    }
    return undefined;
  }

  close(): void {
    this.lines.return();
  }

  private read(): Entry | undefined {
    const next = this.lines.next();
    return next.done ? undefined : new Entry(next.value, ++this.lineCount);
  }
}
