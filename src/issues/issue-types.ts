// gst-validate's issue ids. Test files select issues by id, level and summary, so all three are its own.

export const issueLevels = ['critical', 'warning', 'issue'] as const;
export type IssueLevel = (typeof issueLevels)[number];

const sameSeqnum = (event: string): string =>
  `${event} events that are part of the same pipeline 'operation' should have the same seqnum`;

/** Found by watching a pad. */
const streamIssueTypes = {
  'buffer::before-segment': ['warning', 'buffer was received before a segment'],
  'buffer::after-eos': ['issue', 'buffer was received after EOS'],
  'buffer::is-out-of-segment': ['issue', 'buffer is out of the segment range'],
  'buffer::missing-discont': ['warning', "Buffer didn't have expected DISCONT flag"],
  'buffer::is-out-of-segment-encoded': ['ignore', 'non-raw buffer is out of the segment range'],
  'buffer::timestamp-out-of-received-range': [
    'warning',
    "buffer timestamp is out of the received buffer timestamps' range",
  ],
  'buffer::wrong-flow-return': ['critical', "flow return from pad push doesn't match expected value"],
  'buffer::flow-error-without-error-message': [
    'warning',
    'GST_FLOW_ERROR returned without posting an ERROR on the bus',
  ],
  'caps::expected-field-not-found': ['warning', "caps expected field wasn't present"],
  'caps::field-unexpected-value': ['critical', 'a field in caps has an unexpected value'],
  'caps::not-proxying-fields': ['critical', "getcaps function isn't proxying downstream fields correctly"],
  'caps::is-missing-field': ['issue', 'caps is missing a required field for its type'],
  'caps::field-has-bad-type': ['warning', 'caps field has an unexpected type'],
  'event::eos-without-segment': ['warning', 'EOS received without segment event before'],
  'event::flush-start-unexpected': ['warning', 'received an unexpected flush start event'],
  'event::flush-stop-unexpected': ['warning', 'received an unexpected flush stop event'],
  'event::eos-has-wrong-seqnum': ['issue', sameSeqnum('EOS')],
  'event::flush-start-has-wrong-seqnum': ['issue', sameSeqnum('FLUSH_START')],
  'event::flush-stop-has-wrong-seqnum': ['issue', sameSeqnum('FLUSH_STOP')],
  'event::segment-has-wrong-seqnum': ['issue', sameSeqnum('SEGMENT')],
  'event::caps-duplicate': ['warning', 'received the same caps twice'],
  'event::invalid-seqnum': ['critical', 'Event has an invalid seqnum'],
  'event::newsegment-not-pushed': ['warning', "new segment event wasn't propagated downstream"],
  'event::seek-invalid_seqnum': ['critical', "segments after a seek don't have the same seqnum"],
  'event::segment-has-wrong-start': [
    'critical',
    "A segment doesn't have the proper time value after an ACCURATE seek",
  ],
  'event::segment-mismatch': ['warning', 'a new segment event has different value than the received one'],
  'event::serialized-event-wasnt-pushed-in-time': [
    'warning',
    "a serialized event received should be pushed in the same 'time' as it was received",
  ],
  'event::serialized-out-of-order': [
    'warning',
    'a serialized event received should be pushed in the same order as it was received',
  ],
  'query::position-out-of-segment': [
    'warning',
    'Query position reported a value outside of the current expected segment',
  ],
  'query::position-superior-duration': [
    'warning',
    'Query position reported a value superior than what query duration returned',
  ],
  'threading::pull-range-from-wrong-thread': ['critical', 'gst_pad_pull_range called from wrong thread'],
} as const;

export const issueTypes = {
  ...streamIssueTypes,
  'buffer::not-expected-one': ['warning', 'Received buffer does not correspond to wanted one.'],
  'config::buffer-frequency-too-low': [
    'critical',
    'Pad buffers push frequency is lower than the minimum required by the config',
  ],
  'config::latency-too-high': [
    'critical',
    'The pipeline latency is higher than the maximum allowed by the scenario',
  ],
  'config::too-many-buffers-dropped': [
    'critical',
    'The number of dropped buffers is higher than the maximum allowed by the scenario',
  ],
  'event::seek-not-handled': ['critical', "seek event wasn't handled"],
  'event::seek-result-position-wrong': ['critical', 'position after a seek is wrong'],
  'extrachecks::wrong-number-of-instances': [
    'critical',
    'The configured number of possible instances of an element type is not respected.',
  ],
  'file-checking::duration-incorrect': [
    'warning',
    "resulting file duration wasn't within the expected values",
  ],
  'file-checking::frames-incorrect': ['critical', 'resulting file frames are not as expected'],
  'file-checking::no-stream-id': ['warning', 'the discoverer found a stream that had no stream ID'],
  'file-checking::no-stream-info': ['warning', 'the discoverer could not determine the stream info'],
  'file-checking::profile-incorrect': [
    'critical',
    "resulting file stream profiles didn't match expected values",
  ],
  'file-checking::seekable-incorrect': [
    'warning',
    "resulting file wasn't seekable or not seekable as expected",
  ],
  'file-checking::segment-incorrect': ['critical', 'resulting segment is not as expected'],
  'file-checking::size-incorrect': ['warning', "resulting file size wasn't within the expected values"],
  'file-checking::tag-detection-incorrect': ['issue', 'detected tags are different than expected ones'],
  'g-log::critical': ['critical', 'We got a g_log critical issue'],
  'g-log::warning': ['warning', 'We got a g_log warning'],
  'runtime::error-on-bus': ['critical', 'We got an ERROR message on the bus'],
  'runtime::missing-plugin': [
    'critical',
    'a gstreamer plugin is missing and prevented Validate from running',
  ],
  'runtime::not-negotiated': ['critical', 'a NOT NEGOTIATED message has been posted on the bus.'],
  'runtime::warning-on-bus': ['warning', 'We got a WARNING message on the bus'],
  'scenario::action-ended-early': ['warning', 'Got EOS before an action playback time'],
  'scenario::action-timeout': ['critical', 'The execution of an action timed out'],
  'scenario::execution-error': ['critical', 'The execution of an action did not properly happen'],
  'scenario::execution-issue': ['issue', 'An issue happened during the execution of a scenario'],
  'scenario::not-ended': ['critical', 'The program stopped before some actions were executed'],
  'ssim::general-file-error': ['critical', 'Something went wrong handling image files for ssim comparison'],
  'ssim::image-not-similar-enough': ['critical', 'Compared images were not similar enough'],
  'ssim::image-not-similar-enough-with-theoretical-reference': [
    'warning',
    'Comparison with theoretical reference image failed',
  ],
  'ssim::wrong-format': ['critical', 'The format or dimensions of the compared images do not match'],
  'state::change-failure': ['critical', 'state change failed'],
  'validateflow::leak': ['critical', 'Objects or buffers outlived their pipeline.'],
  'validateflow::mismatch': ['critical', 'The recorded log does not match the expectation file.'],
  'validateflow::not-attached': ['critical', 'The pad to monitor was never attached.'],
  'validatessim::conversion-error': [
    'critical',
    'The ValidateSSim plugin could not convert a frame in the needed format',
  ],
  'validatessim::not-attached': ['critical', 'The ssim override was never attached.'],
  'validatessim::saving-error': ['critical', 'The ValidateSSim plugin could not save PNG file'],
  'validatessim::wrong-format': ['critical', 'The ValidateSSim plugin can not work with a video format'],
} as const satisfies Record<string, readonly [IssueLevel | 'ignore', string]>;

/** The one issue that the parent finds, by comparing, after the test's process has ended. */
export const mismatchId = 'validateflow::mismatch';

export type IssueId = keyof typeof issueTypes;
export type StreamIssueId = keyof typeof streamIssueTypes;

const undetected = {
  'g-log': 'issue',
  runtime: 'allocation-failure',
  scenario: 'malformed check-error',
};

/** Ids that gst-validate reports and validateflow does not. */
export const undetectedIssueIds: readonly string[] = Object.entries(undetected).flatMap(([area, names]) =>
  names.split(' ').map((name) => `${area}::${name}`),
);

/** Our checks for these excuse some of what real elements do on purpose, so gst-validate finds them more often. */
export const lenientIssueIds: readonly string[] = [
  ...[
    'buffer::is-out-of-segment-encoded',
    'buffer::timestamp-out-of-received-range',
    'buffer::wrong-flow-return',
  ],
  ...[
    'buffer::flow-error-without-error-message',
    'caps::expected-field-not-found',
    'caps::not-proxying-fields',
  ],
  ...['caps::field-unexpected-value', 'event::newsegment-not-pushed', 'event::segment-has-wrong-start'],
  ...[
    'event::serialized-event-wasnt-pushed-in-time',
    'event::serialized-out-of-order',
    'event::segment-mismatch',
  ],
  ...['event::caps-duplicate', 'event::seek-invalid_seqnum', 'event::invalid-seqnum'],
  ...['query::position-superior-duration', 'query::position-out-of-segment'],
];

export const knownIssueIds: readonly string[] = [...Object.keys(issueTypes), ...undetectedIssueIds];

export function isStreamIssue(id: string): boolean {
  return id in streamIssueTypes;
}
