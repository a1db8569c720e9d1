// Adds to each finding the clips that play where it starts.
import { parseLogLine } from '../../expectations/explain/log-record.js';
import type { Finding } from '../../expectations/explanation.js';
import { logLines } from '../../expectations/log-lines.js';
import type { FlowResult } from '../../expectations/settle.js';
import { formatTime } from '../../flow/time.js';
import { parseTime } from '../../syntax/clock-time.js';
import type { Arrangement } from './clip-history.js';

interface Moment {
  /** In the timeline, in nanoseconds. */
  readonly time: bigint;
  /** `video` or `audio`, if the log has caps. */
  readonly media: string | undefined;
}

/** That of the first buffer from line `wanted` on. `isPast` if there is none, and it is that of the last one. */
function momentAt(file: string, wanted: number): { moment: Moment | undefined; isPast: boolean } {
  let [number, shift] = [0, 0n];
  let [media, lastBuffer]: (string | undefined)[] = [];
  let lastShift = shift;
  const momentOf = (line = ''): Moment | undefined => {
    const record = parseLogLine(line);
    return record.kind === 'buffer' && record.pts !== undefined
      ? { time: record.pts + lastShift, media }
      : undefined;
  };
  for (const line of logLines({ file })) {
    number++;
    if (line.startsWith('buffer: ')) {
      [lastBuffer, lastShift] = [line, shift];
      if (number >= wanted) return { moment: momentOf(line), isPast: false };
      continue;
    }
    const record = parseLogLine(line);
    if (record.kind !== 'event') continue;
    if (record.type === 'caps') media = record.name?.split('/')[0];
    if (record.type !== 'segment') continue;
    const [start, time] = [record.fields.start, record.fields.time].map((text) => parseTime(text ?? ''));
    shift = start === undefined || time === undefined ? 0n : time - start;
  }
  return { moment: momentOf(lastBuffer), isPast: true };
}

function offsetOfLine(file: string, wanted: number): number {
  let [number, offset] = [0, 0];
  for (const line of logLines({ file }, 'as-written')) {
    if (++number >= wanted) break;
    offset += line.length + 1;
  }
  return offset;
}

function withClips(
  finding: Finding,
  { pad, expectationFile, actualFile }: FlowResult,
  history: readonly Arrangement[],
): Finding {
  if (finding.kind === 'more' || actualFile === undefined) return finding;
  const expected = momentAt(expectationFile, finding.line);
  // Only the new log has a time for buffers that were added at the end.
  const moment = (expected.isPast ? momentAt(actualFile, finding.line).moment : undefined) ?? expected.moment;
  const offset = offsetOfLine(actualFile, finding.line);
  const arrangement = history.findLast(({ from }) => (from[pad] ?? 0) <= offset);
  if (!moment || !arrangement) return finding;
  const { time, media } = moment;
  const names = arrangement.clips
    .filter(({ start, end }) => start <= time && time < end)
    .filter(({ tracks }) => (media !== 'video' && media !== 'audio') || tracks.includes(media))
    .map(({ name, layer }) => `"${name}" on layer ${layer}`);
  const playing =
    names.length === 0
      ? 'no clip plays'
      : names.length === 1
        ? `the clip is ${names[0]}`
        : `the clips are ${names.join(', ')}`;
  return { ...finding, message: `${finding.message}; at ${formatTime(time)} ${playing}` };
}

export function nameClips(flow: FlowResult, history: readonly Arrangement[]): FlowResult {
  const { explanation } = flow;
  if (!explanation) return flow;
  const findings = explanation.findings.map((finding) => withClips(finding, flow, history));
  return { ...flow, explanation: { ...explanation, findings } };
}
