// What a user's `readChunk` returned, checked and turned into the fields of a record.
import { bufferFlagNames } from '../flow/options.js';
import type { BufferRecord, Nanoseconds } from '../flow/records.js';
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import type { ChunkDescription } from './flow.js';
import { invalidArgument } from './tap-options.js';

/** All that a log says about a buffer, apart from its content. */
export type Labels = Omit<BufferRecord, 'data' | 'digest'>;

const descriptionFields = ['pts', 'dts', 'duration', 'flags', 'content'];
export const noLabels: Labels = { pts: null, dts: null, duration: null, flags: [], metas: [] };

/** Without it, a parser that let its JSON through unparsed would log the same lines as one that worked. */
export const valueMetas: readonly string[] = ['JsValue'];

/** Fills in a record that is used again and again. */
export function labelled(record: BufferRecord, labels: Labels): BufferRecord {
  record.pts = labels.pts;
  record.dts = labels.dts;
  record.duration = labels.duration;
  record.flags = labels.flags;
  record.metas = labels.metas;
  return record;
}

function checkedTime(name: string, time: unknown): Nanoseconds | null {
  if (time === undefined || time === null) return null;
  if (typeof time === 'bigint') return time;
  if (typeof time === 'number' && Number.isFinite(time)) return Math.round(time);
  throw invalidArgument(name, time, 'nanoseconds, as a number or a bigint');
}

/** In GStreamer's order, so that the order in which code lists them changes no log. */
export function checkedFlags(flags: readonly string[]): readonly string[] {
  if (!Array.isArray(flags)) throw invalidArgument('flags', flags, "an array such as ['delta-unit']");
  for (const flag of flags as unknown[]) {
    if (bufferFlagNames.includes(flag as string)) continue;
    const name = String(flag);
    throw new InputError(`There is no buffer flag "${name}". ${suggestName(name, bufferFlagNames)}`);
  }
  return bufferFlagNames.filter((flag) => flags.includes(flag));
}

export function labelsOf(description: ChunkDescription): Labels {
  if (typeof description !== 'object' || description === null || 'then' in description) {
    throw invalidArgument('The result of readChunk', description, 'an object such as { pts: 0 }');
  }
  for (const name in description) {
    if (descriptionFields.includes(name)) continue;
    throw new InputError(`readChunk returned "${name}". ${suggestName(name, descriptionFields)}`);
  }
  if ('content' in description && description.content === undefined) {
    throw new InputError('readChunk returned undefined as "content", which would check nothing.');
  }
  return {
    pts: checkedTime('pts', description.pts),
    dts: checkedTime('dts', description.dts),
    duration: checkedTime('duration', description.duration),
    flags: description.flags === undefined ? noLabels.flags : checkedFlags(description.flags),
    metas: noLabels.metas,
  };
}
