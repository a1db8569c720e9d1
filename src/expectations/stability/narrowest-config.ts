// The smallest change to a flow's options that leaves out what varies.
import { ignoredEventFields } from '../../flow/event-line.js';
import { bufferFlagNames, fieldsFor, type FlowOptions } from '../../flow/options.js';
import type { Variation } from './variation.js';

const union = (known: readonly string[] | undefined, more: Iterable<string>): string[] => [
  ...new Set([...(known ?? []), ...[...more].sort()]),
];

function withoutFields(options: FlowOptions, type: string, names: readonly string[]): FlowOptions {
  if (names.length === 0) return options;
  const logged = fieldsFor(options.loggedFields, type);
  // For buffers and segments `logged-fields` overrides `ignored-fields`, so that is the list to change.
  if (logged) {
    const kept = logged.filter((name) => !names.includes(name));
    return { ...options, loggedFields: { ...options.loggedFields, [type]: kept } };
  }
  // Naming stream-start ends the default of leaving out its stream-id, so the default is spelled out.
  const ignored = union(ignoredEventFields(options, type), names);
  return { ...options, ignoredFields: { ...options.ignoredFields, [type]: ignored } };
}

function withoutContent(options: FlowOptions): FlowOptions {
  const isListed = fieldsFor(options.loggedFields, 'buffer')?.includes('checksum');
  const buffersChecksum = options.buffersChecksum && false;
  return {
    ...withoutFields(options, 'buffer', isListed ? ['checksum'] : []),
    buffersChecksum,
    recordBuffers: true,
  };
}

/** Only the options that change, each whole. Undefined where no filter can help. */
export function narrowestConfig(original: FlowOptions, variation: Variation): FlowOptions | undefined {
  const { bufferFields, flags, eventFields, eventTypes, obstacles } = variation;
  if (obstacles.size > 0) return undefined;
  let options = bufferFields.has('content') ? withoutContent(original) : original;
  if (bufferFields.has('size') && options.recordSize)
    options = { ...options, recordSize: false, recordBuffers: true };
  const fields = [...bufferFields].filter((name) => name !== 'content');
  if ([...flags].some((flag) => !bufferFlagNames.includes(flag))) fields.push('flags');
  else if (flags.size > 0)
    options = { ...options, ignoredBufferFlags: union(options.ignoredBufferFlags, flags) };
  options = withoutFields(options, 'buffer', fields);
  for (const [type, names] of eventFields) {
    if (!eventTypes.has(type)) options = withoutFields(options, type, [...names]);
  }
  if (eventTypes.size > 0)
    options = { ...options, ignoredEventTypes: union(options.ignoredEventTypes, eventTypes) };
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => value !== original[name as keyof FlowOptions]),
  );
}
