// The bytes and the segment that `appsrc-push` describes.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { SegmentFields } from '../../gst/sample.js';
import { enumValue } from '../../gst/value.js';
import { asClockTime } from '../../syntax/clock-time.js';
import { asNumber, asStructure } from '../../syntax/field-values.js';
import { fileError } from '../../support/file-error.js';
import { suggestName } from '../../support/nearest-name.js';
import { stringValue, type Field } from '../../syntax/structure.js';

export const fillModes = ['nothing', 'zero', 'counter', 'file'] as const;

export function readSlice(file: string, offset: number, size: number | undefined): Uint8Array {
  let descriptor: number;
  try {
    descriptor = openSync(file, 'r');
  } catch (error) {
    throw fileError('read', file, error);
  }
  try {
    const available = fstatSync(descriptor).size - offset;
    if (available < (size ?? 0))
      throw new Error(
        `${file} has ${Math.max(available, 0)} bytes from offset ${offset}, too few for this slice.`,
      );
    const bytes = new Uint8Array(size ?? available);
    readSync(descriptor, bytes, 0, bytes.length, offset);
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}

export const newCounter = (): { next: bigint } => ({ next: 0n });

/** A counter is 64-bit words that go on counting from buffer to buffer. */
export function generate(
  mode: 'nothing' | 'zero' | 'counter',
  counter: { next: bigint },
  size = 1000,
): Uint8Array {
  const words = new BigUint64Array(Math.ceil(size / 8));
  if (mode === 'counter') for (let index = 0; (index + 1) * 8 <= size; index++) words[index] = counter.next++;
  return new Uint8Array(words.buffer, 0, size);
}

const amounts = ['base', 'offset', 'start', 'stop', 'time', 'position', 'duration'];

export function readSegment(written: Field, usualFormat: string): SegmentFields {
  const entries = asStructure(written).fields.map((field): [string, number | bigint] => {
    const { name } = field;
    if (name === 'format') return [name, enumValue('GstFormat', field.value, name)];
    if (name === 'rate') return [name, asNumber(field)];
    if (amounts.includes(name)) return [name, asClockTime(field)];
    throw new Error(`A segment has no field "${name}". ${suggestName(name, [...amounts, 'format', 'rate'])}`);
  });
  return {
    format: enumValue('GstFormat', stringValue(usualFormat), 'format'),
    ...Object.fromEntries(entries),
  };
}
