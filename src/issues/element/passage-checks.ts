// Compares what one sink pad of an element receives with what one of its source pads pushes.
import type { BufferRecord } from '../../flow/records.js';
import type { CheckedEvent, PadCheck, Report } from '../pad-check.js';
import { CodecCapsCheck } from './codec-caps.js';
import { EventOrderCheck } from './event-order.js';
import { Passage, type PassageCheck } from './passage.js';
import { ReceivedRangeCheck } from './received-range.js';
import type { Role } from './role.js';
import { SegmentCheck } from './segments.js';

export class PassageChecks {
  private passage = new Passage(false);
  private checks: PassageCheck[] = [];
  private readonly caps: CodecCapsCheck | undefined;

  readonly input: PadCheck = {
    buffer: (record) => this.receive(record),
    list: () => this.receive({ pts: null, duration: null }),
    event: (event) => this.receiveEvent(event),
  };

  readonly output: PadCheck = {
    buffer: (record) => {
      for (const check of this.checks) check.pushedBuffer?.(record);
    },
    event: (event) => this.pushEvent(event),
  };

  constructor(
    private readonly role: Role,
    private readonly report: Report,
  ) {
    this.caps = role.keepsFormat ? new CodecCapsCheck(report) : undefined;
    this.flush();
  }

  private flush(): void {
    const { role, report } = this;
    const passage = (this.passage = new Passage(this.passage.isAudio));
    this.checks = [
      new EventOrderCheck(passage, report),
      ...(role.isCodec ? [new ReceivedRangeCheck(passage, report)] : []),
      ...(role.keepsSegments ? [new SegmentCheck(passage, report, role.isEncoder)] : []),
    ];
  }

  private receive(record: Pick<BufferRecord, 'pts' | 'duration'>): void {
    this.passage.receive(record);
    for (const check of this.checks) check.receivedBuffer?.();
  }

  private receiveEvent(event: CheckedEvent): void {
    const { type, structure, segment } = event;
    if (type === 'flush-stop') return this.flush();
    if (type === 'caps' && structure) {
      this.passage.isAudio = structure.name.startsWith('audio/');
      this.caps?.received(structure);
    }
    for (const check of this.checks) check.receivedEvent?.(event);
    if (segment) this.passage.inputSegment = segment;
  }

  private pushEvent(event: CheckedEvent): void {
    const { type, structure, segment } = event;
    if (type === 'caps' && structure) this.caps?.pushed(structure);
    for (const check of this.checks) check.pushedEvent?.(event);
    if (segment) this.passage.pushSegment(segment, this.role.isEncoder);
  }
}
