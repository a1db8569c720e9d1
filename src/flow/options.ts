// The flow options, the same for test files and for the library.
import { InputError } from '../support/input-error.js';
import { nearestName, suggestName } from '../support/nearest-name.js';
import { numberRanges } from './number-ranges.js';

export type DigestAlgorithm = 'md5' | 'sha1' | 'sha256' | 'sha512';
export const digestSizes = { md5: 16, sha1: 20, sha256: 32, sha512: 64 } as const;
export const digestAlgorithms = Object.keys(digestSizes) as DigestAlgorithm[];
export const checksumContents = ['all', 'visible'] as const;
export const checksumKinds = [
  'none',
  'md5',
  'sha1',
  'sha256',
  'sha512',
  'as-id',
  'raw-hex',
  'raw-text',
] as const;
export type ChecksumKind = (typeof checksumKinds)[number];

/** Field names by event type, or by `buffer`. */
export type FieldsByType = Readonly<Record<string, readonly string[]>>;

/** What a log holds. docs/flow-options.md describes each option. */
export interface FlowOptions {
  readonly recordBuffers?: boolean;
  readonly recordBufferLists?: boolean;
  /** `true` means `sha1`. Any checksum implies `recordBuffers`. */
  readonly buffersChecksum?: boolean | ChecksumKind;
  readonly loggedFields?: FieldsByType;
  readonly ignoredFields?: FieldsByType;
  readonly ignoredBufferFlags?: readonly string[];
  readonly capsProperties?: readonly string[];
  readonly loggedEventTypes?: readonly string[];
  readonly ignoredEventTypes?: readonly string[];
  readonly loggedUpstreamEventTypes?: readonly string[];
  readonly loggedUnregisteredSeiUuids?: readonly string[];
  readonly extraSerializedMetas?: readonly string[];
  /** Adds the size of each buffer to its line. Implies `recordBuffers`. */
  readonly recordSize?: boolean;
  /** `visible` leaves the padding of raw video out of checksums. */
  readonly checksumContent?: (typeof checksumContents)[number];
  /** Logs one hash of all the bytes of the stream. `true` means `sha1`. */
  readonly streamChecksum?: boolean | DigestAlgorithm;
  /** By how many seconds each logged time may differ. */
  readonly timeTolerance?: number;
  /** Keeps raw video as PNG files, or raw audio as a WAV file, beside the expectation. */
  readonly referenceMedia?: boolean;
  /** Keeps only every nth frame. */
  readonly referenceEvery?: number;
  /** In dB, for each frame. Each of the three limits implies `referenceMedia`. */
  readonly minPsnr?: number;
  /** For each frame. */
  readonly minSsim?: number;
  /** In dB, for the sound as a whole. */
  readonly minSnr?: number;
}

export const flowOptionTypes = {
  recordBuffers: 'boolean',
  recordBufferLists: 'boolean',
  buffersChecksum: 'checksum',
  loggedFields: 'fields',
  ignoredFields: 'fields',
  ignoredBufferFlags: 'names',
  capsProperties: 'names',
  loggedEventTypes: 'names',
  ignoredEventTypes: 'names',
  loggedUpstreamEventTypes: 'names',
  loggedUnregisteredSeiUuids: 'names',
  extraSerializedMetas: 'names',
  recordSize: 'boolean',
  checksumContent: 'content',
  streamChecksum: 'digest',
  timeTolerance: 'seconds',
  referenceMedia: 'boolean',
  referenceEvery: 'count',
  minPsnr: 'decibels',
  minSsim: 'similarity',
  minSnr: 'decibels',
} as const satisfies Record<keyof FlowOptions, string>;

export const bufferFields: readonly string[] = ['checksum', 'size', 'dts', 'pts', 'dur', 'flags', 'meta'];

/** GstBufferFlags by nickname, lowest bit first. */
export const bufferFlagNames: readonly string[] = [
  ...['live', 'decode-only', 'discont', 'resync', 'corrupted', 'marker', 'header', 'gap'],
  ...['droppable', 'delta-unit', 'tag-memory', 'sync-after', 'non-droppable', 'last'],
];

/** The spelling of an option in test files: `record-buffers` for `recordBuffers`. */
export function configName(option: string): string {
  return option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function fieldsFor(fields: FieldsByType | undefined, type: string): readonly string[] | undefined {
  return fields && Object.hasOwn(fields, type) ? fields[type] : undefined;
}

export function checksumKind({ buffersChecksum, loggedFields }: FlowOptions): ChecksumKind {
  if (buffersChecksum === true) return 'sha1';
  if (buffersChecksum && buffersChecksum !== 'none') return buffersChecksum;
  return fieldsFor(loggedFields, 'buffer')?.includes('checksum') ? 'sha1' : 'none';
}

export function recordsSize({ recordSize, loggedFields, ignoredFields }: FlowOptions): boolean {
  if (fieldsFor(loggedFields, 'buffer')?.includes('size')) return true;
  return recordSize === true && !fieldsFor(ignoredFields, 'buffer')?.includes('size');
}

export function recordsBuffers(options: FlowOptions): boolean {
  const { recordBuffers, recordBufferLists, recordSize } = options;
  return Boolean(recordBuffers || recordBufferLists || recordSize) || checksumKind(options) !== 'none';
}

export function streamAlgorithm({ streamChecksum }: FlowOptions): DigestAlgorithm | undefined {
  return streamChecksum === true ? 'sha1' : streamChecksum || undefined;
}

/** The hash that a source may make itself, in place of passing on the bytes. */
export function digestAlgorithm(options: FlowOptions): DigestAlgorithm | undefined {
  const kind = checksumKind(options);
  if (kind === 'as-id') return 'sha1';
  return kind === 'none' || kind === 'raw-hex' || kind === 'raw-text' ? undefined : kind;
}

const isNames = (value: unknown): boolean =>
  Array.isArray(value) && value.every((name) => typeof name === 'string');

const typeChecks: Record<
  string,
  { readonly accepts: (value: unknown) => boolean; readonly expected: string }
> = {
  boolean: { accepts: (value) => typeof value === 'boolean', expected: 'true or false' },
  checksum: {
    accepts: (value) => typeof value === 'boolean' || checksumKinds.includes(value as ChecksumKind),
    expected: `true, false or one of: ${checksumKinds.join(', ')}`,
  },
  digest: {
    accepts: (value) => typeof value === 'boolean' || digestAlgorithms.includes(value as DigestAlgorithm),
    expected: `true, false or one of: ${digestAlgorithms.join(', ')}`,
  },
  content: { accepts: (value) => value === 'all' || value === 'visible', expected: 'all or visible' },
  ...numberRanges,
  names: { accepts: isNames, expected: 'an array of names' },
  fields: {
    accepts: (value) => typeof value === 'object' && value !== null && Object.values(value).every(isNames),
    expected: "names by type, such as { buffer: ['pts'] }",
  },
};

/** Checks options that come from JavaScript. `otherNames` are the caller's own, which it checks itself. */
export function validateFlowOptions(options: object, otherNames: readonly string[] = []): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || otherNames.includes(name)) continue;
    const check = typeChecks[(flowOptionTypes as Record<string, string>)[name] ?? ''];
    if (!check) {
      const known = [...Object.keys(flowOptionTypes), ...otherNames];
      throw new InputError(`Unknown flow option "${name}". ${suggestName(name, known)}`);
    }
    if (!check.accepts(value)) {
      throw new InputError(`${name}: ${JSON.stringify(value)} is not valid. Use ${check.expected}.`);
    }
  }
  rejectIdleNames(options);
}

/** Refuses names that can never match: a misspelling there would silently check less, or other things. */
export function rejectIdleNames(options: FlowOptions): void {
  const { loggedFields, ignoredBufferFlags } = options;
  for (const field of fieldsFor(loggedFields, 'buffer') ?? []) {
    if (bufferFields.includes(field) || field === 'content' || field === 'content-id') continue;
    const nearest = field === 'duration' ? 'dur' : (nearestName(field, bufferFields) ?? field);
    throw new InputError(`A buffer has no field "${field}" to log. ${suggestName(nearest, bufferFields)}`);
  }
  for (const flag of ignoredBufferFlags ?? []) {
    if (bufferFlagNames.includes(flag)) continue;
    throw new InputError(`There is no buffer flag "${flag}". ${suggestName(flag, bufferFlagNames)}`);
  }
}
