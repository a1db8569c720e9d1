// The messages of the bus that wait to be pulled.
import type { BusMessage } from '../gst/message.js';
import type { ReceivedMessage } from './values.js';
import { takeFirst } from './outbox.js';
import { receivedEvent } from './received.js';

/** Most tests pull none, and an element may post one for each buffer. */
const mostKept = 100_000;

export class Messages {
  private readonly waiting: ReceivedMessage[] = [];
  private hasOverflowed = false;

  add({ type, source, structure, problem }: BusMessage): void {
    this.hasOverflowed ||= this.waiting.length === mostKept;
    if (this.hasOverflowed) return;
    const { name, fields } = receivedEvent({ type, structure });
    const shown = problem ? { message: problem.message, debug: problem.debug } : fields;
    this.waiting.push({
      type,
      source: source?.name ?? '',
      ...(name !== undefined && { name }),
      fields: shown,
    });
  }

  take(type: string | undefined): ReceivedMessage | undefined {
    return takeFirst(this.waiting, type);
  }

  /** What to say when a message did not come. */
  get summary(): string {
    if (this.hasOverflowed) return `Messages were dropped once ${mostKept} were waiting. Pull them sooner.`;
    return `Waiting are: ${[...new Set(this.waiting.map(({ type }) => type))].join(', ') || 'none'}.`;
  }
}
