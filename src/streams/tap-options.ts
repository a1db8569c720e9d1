import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { keepsMedia, rejectIdleContentOptions } from '../flow/content-options.js';
import { fieldsFor, validateFlowOptions } from '../flow/options.js';
import { InputError } from '../support/input-error.js';
import type { TapOptions } from './flow.js';

export function invalidArgument(name: string, value: unknown, expected: string): InputError {
  const shown = inspect(value, { depth: 0, maxStringLength: 80, maxArrayLength: 5, breakLength: Infinity });
  return new InputError(`${name}: ${shown} is not valid. Use ${expected}.`);
}

export function pathOption(name: string, place: string | URL): string {
  if (typeof place === 'string' && place !== '') return place;
  if ((place as URL | undefined)?.protocol === 'file:') return fileURLToPath(String(place));
  throw invalidArgument(name, place, 'a path or a file URL');
}

/** `otherNames` are the caller's own options, which it checks itself. */
export function validateTapOptions(options: TapOptions, otherNames: readonly string[] = []): void {
  if (typeof options !== 'object' || options === null) throw invalidArgument('options', options, 'an object');
  validateFlowOptions(options, ['frame', 'readChunk', ...otherNames]);
  const { frame = 'chunk', readChunk } = options;
  const isSize = typeof frame === 'number' && Number.isSafeInteger(frame) && frame > 0;
  if (!isSize && !['chunk', 'line', 'whole'].includes(frame as string)) {
    throw invalidArgument('frame', frame, "'chunk', 'line', 'whole' or a number of bytes");
  }
  if (readChunk !== undefined && typeof readChunk !== 'function') {
    throw invalidArgument('readChunk', readChunk, 'a function such as (chunk) => ({ pts: chunk.time })');
  }
}

/** A point's options over its flow's. Unlike a test file, a flow logs buffers and checksums unless told not to. */
export function resolveTapOptions(defaults: TapOptions, own: TapOptions): TapOptions {
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  const options: TapOptions = { ...defaults, ...Object.fromEntries(given) };
  // A stream checksum is for streams whose chunks vary, so on its own it logs none.
  const { recordBuffers = !options.streamChecksum, loggedFields, ignoredFields } = options;
  const keepsChecksum =
    fieldsFor(loggedFields, 'buffer')?.some((field) => /^(checksum|content)/.test(field)) ??
    !fieldsFor(ignoredFields, 'buffer')?.includes('checksum');
  const buffersChecksum = options.buffersChecksum ?? (recordBuffers && keepsChecksum);
  const resolved = { ...options, recordBuffers, buffersChecksum };
  rejectIdleContentOptions(resolved);
  return resolved;
}

/** For a point whose chunks have no caps that say what they hold. */
export function rejectMediaOptions(name: string, options: TapOptions): void {
  if (!keepsMedia(options) && options.checksumContent !== 'visible') return;
  throw new InputError(
    `referenceMedia, its limits and checksumContent need raw video or audio at a GStreamer pad, but "${name}" is a stream of chunks. Use them with harness.record().`,
  );
}
