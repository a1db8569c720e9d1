// Filters that do not do what their author meant: misspelled names, and fields of buffers that are not logged.
import { nearestName, suggestName } from '../support/nearest-name.js';
import { bufferFields, fieldsFor, recordsBuffers, type FlowOptions } from './options.js';

/** The types of the events that a run saw, each with the names of its fields. */
export type SeenEvents = Readonly<Record<string, readonly string[]>>;

export interface FilterFault {
  readonly text: string;
  /** False where the filter may be meant as it is, as when many tests share it. */
  readonly isCertain: boolean;
}

const gstreamerEvents = [
  ...['stream-start', 'caps', 'segment', 'tag', 'eos', 'gap', 'flush-start', 'flush-stop', 'segment-done'],
  ...['stream-collection', 'stream-group-done', 'toc', 'protection', 'buffersize', 'sink-message', 'seek'],
  ...['qos', 'latency', 'reconfigure', 'step', 'navigation', 'select-streams', 'toc-select'],
  ...['instant-rate-change', 'instant-rate-sync-time', 'custom-upstream', 'custom-downstream', 'custom-both'],
  ...['custom-downstream-oob', 'custom-downstream-sticky', 'custom-both-oob'],
];
const streamEvents = ['eos', 'error', 'cancel'];

/** Nothing can add a field to these. */
const closedFields: SeenEvents = {
  buffer: [...bufferFields, 'content', 'content-id'],
  segment: 'format start offset stop rate applied_rate flags time base position duration'.split(' '),
  tag: ['taglist'],
};

/** Elements may add their own to these. */
const usualFields: SeenEvents = {
  'stream-start': ['stream-id', 'flags', 'group-id', 'stream'],
  gap: ['timestamp', 'duration', 'gap-flags'],
  'segment-done': ['format', 'position'],
  'stream-group-done': ['group-id'],
  'flush-stop': ['reset-time'],
  seek: 'rate format flags cur-type cur stop-type stop trickmode-interval'.split(' '),
};

const certain = (text: string): FilterFault[] => [{ text, isCertain: true }];

/** The names that a filter may use. Before a run, only those that are always known. */
class Vocabulary {
  private readonly isGStreamer: boolean;

  constructor(private readonly seen: SeenEvents | undefined) {
    this.isGStreamer = !seen || 'stream-start' in seen;
  }

  /** Only a near miss is certain, since code and new releases of GStreamer add types. */
  typeFaults(option: string, type: string, others: readonly string[] = []): FilterFault[] {
    const usual = this.isGStreamer ? gstreamerEvents : streamEvents;
    const known = [...others, ...usual, ...Object.keys(this.seen ?? {})];
    if (known.includes(type)) return [];
    const text = `There is no event "${type}" for ${option}.`;
    const meant = nearestName(type, known);
    // Short names of one's own, such as "log" and "eos", are near each other by chance.
    if (meant !== undefined && (this.isGStreamer || type.length > 4))
      return certain(`${text} Did you mean "${meant}"?`);
    return this.isGStreamer ? [{ text, isCertain: false }] : [];
  }

  fieldFaults(option: string, type: string, field: string): FilterFault[] {
    const isKnownType = this.isGStreamer || type === 'buffer';
    const closed = isKnownType ? fieldsFor(closedFields, type) : undefined;
    const seen = fieldsFor(this.seen, type);
    const known = [
      ...new Set([closed ?? [], (isKnownType && fieldsFor(usualFields, type)) || [], seen ?? []].flat()),
    ];
    if (known.includes(field)) return [];
    if (closed) {
      const meant = type === 'buffer' && field === 'duration' ? 'dur' : field;
      return certain(`A ${type} has no field "${field}" for ${option}. ${suggestName(meant, known)}`);
    }
    const text = `No ${type} event ${seen ? 'of this run had' : 'has'} the field "${field}" of ${option}.`;
    const meant = nearestName(field, known);
    if (meant !== undefined) return certain(`${text} Did you mean "${meant}"?`);
    if (!seen || option === 'ignored-fields') return [];
    return [{ text: `${text} Its fields are: ${seen.join(', ') || 'none'}.`, isCertain: false }];
  }
}

function idleBufferOptions(options: FlowOptions): FilterFault[] {
  // An explicit `false` is no mistake: a flow may turn buffers off for one point, and keep them for the others.
  if (recordsBuffers(options) || options.recordBuffers === false) return [];
  const given = {
    'logged-fields': fieldsFor(options.loggedFields, 'buffer'),
    'logged-unregistered-sei-uuids': options.loggedUnregisteredSeiUuids,
    'extra-serialized-metas': options.extraSerializedMetas,
  };
  return Object.entries(given).flatMap(([option, names]) =>
    names
      ? certain(
          `${option} chooses what to log of a buffer, but no buffer is logged. Add record-buffers=true.`,
        )
      : [],
  );
}

/** Without `seen`, it finds what reading a config can tell. */
export function filterFaults(options: FlowOptions, seen?: SeenEvents): FilterFault[] {
  const vocabulary = new Vocabulary(seen);
  const types = {
    'logged-event-types': options.loggedEventTypes,
    'ignored-event-types': options.ignoredEventTypes,
    'logged-upstream-event-types': options.loggedUpstreamEventTypes,
  };
  const fields = {
    'logged-fields': options.loggedFields,
    'ignored-fields': options.ignoredFields,
    'caps-properties': options.capsProperties && { caps: options.capsProperties },
  };
  return [
    ...Object.entries(types).flatMap(([option, names = []]) =>
      names.flatMap((type) => vocabulary.typeFaults(option, type)),
    ),
    ...Object.entries(fields).flatMap(([option, byType = {}]) =>
      Object.entries(byType).flatMap(([type, names]) => [
        ...vocabulary.typeFaults(option, type, ['buffer', 'caps']),
        ...names.flatMap((field) => vocabulary.fieldFaults(option, type, field)),
      ]),
    ),
    ...idleBufferOptions(options),
  ];
}
