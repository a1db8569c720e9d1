// The rules for the caps at one pad.
import type { EventRecord, SerializedStructure } from '../flow/records.js';
import { joinStructure, plainField } from '../flow/serialized-structure.js';
import type { Report } from './pad-check.js';

const fieldTypes: Record<string, Record<string, string>> = {
  'video/x-raw': {
    ...{ format: 'string', width: 'int', height: 'int', framerate: 'fraction' },
    'pixel-aspect-ratio': 'fraction',
  },
  'audio/x-raw': {
    format: 'string',
    layout: 'string',
    rate: 'int',
    channels: 'int',
    'channel-mask': 'bitmask',
  },
};

function isRequired(field: string, caps: SerializedStructure): boolean {
  return field === 'channel-mask' ? Number(plainField(caps, 'channels')) > 2 : field !== 'pixel-aspect-ratio';
}

export class CapsChecks {
  /** Undefined until there are caps. */
  isRaw: boolean | undefined;
  private last: { text: string; seqnum: number | undefined } | undefined;

  constructor(
    private readonly report: Report,
    private readonly isSource: boolean,
  ) {}

  event({ type, structure, seqnum }: EventRecord): void {
    if (type === 'stream-start' || type === 'flush-stop') this.last = undefined;
    if (type !== 'caps' || !structure) return;
    this.checkFields(structure);
    const text = joinStructure({ ...structure, fields: structure.fields.toSorted() });
    // GStreamer itself sends the very same event again when it links a pad anew.
    if (!this.isSource && text === this.last?.text && seqnum !== this.last.seqnum)
      this.report('event::caps-duplicate', `The same ${structure.name} caps came twice in a row.`);
    this.last = { text, seqnum };
  }

  private checkFields(caps: SerializedStructure): void {
    const { name, fields } = caps;
    const types = fieldTypes[name.replace(/\(.*/, '')];
    this.isRaw = types !== undefined;
    for (const [field, type] of Object.entries(types ?? {})) {
      const value = fields.find(([candidate]) => candidate === field)?.[1];
      if (value === undefined && isRequired(field, caps))
        this.report('caps::is-missing-field', `The ${name} caps have no ${field}.`);
      if (value !== undefined && !value.startsWith(`(${type})`))
        this.report(
          'caps::field-has-bad-type',
          `The ${name} caps have ${field}=${value}, which is no ${type}.`,
        );
    }
  }
}
