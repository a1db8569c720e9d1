// How the frames of a stream differ. They are written as a log, so that the findings are those of any buffers.
import { noTime } from '../../syntax/clock-time.js';
import { explainLogs } from '../explain/explain.js';
import { formatLogRecord } from '../explain/log-record.js';
import { counted } from '../explain/wording.js';
import type { LogSource } from '../log-lines.js';
import type { DescribedStream, Frame } from './description.js';
import { difference, type Difference } from './difference.js';

/** `frame`, with what it leaves unknown taken from `other`. */
function completed(frame: Frame, other: Frame | undefined): Frame {
  const known = Object.entries(frame).filter(([, value]) => value !== undefined);
  return { ...frame, ...other, ...Object.fromEntries(known) };
}

function asLog(frames: readonly Frame[]): LogSource {
  const time = (value: bigint | undefined): bigint | undefined => (value === noTime ? undefined : value);
  const lines = frames.map(({ checksum = 'unknown', pts, dts, duration, isKeyframe }) => {
    const times = { pts: time(pts), dts: time(dts), duration: time(duration) };
    const flags = isKeyframe === false ? ['delta-unit'] : [];
    return `${formatLogRecord({ kind: 'buffer', checksum, ...times, flags, metas: [] })}\n`;
  });
  return { name: 'frames', bytes: Buffer.from(lines.join('')) };
}

export function frameDifferences(stream: DescribedStream, actual: readonly Frame[]): Difference[] {
  const expected = stream.frames.map((frame, index) => completed(frame, actual[index]));
  const explanation = explainLogs(asLog(expected), asLog(actual));
  if (!explanation) return [];
  const lineOf = (logLine: number): number => (expected[logLine - 1] ?? expected.at(-1) ?? stream).line ?? 1;
  const first = explanation.firstDifference.line - 1;
  return explanation.findings.map(({ kind, message, line }, index) => ({
    kind,
    message: message.replace(/(?<=\bline )\d+/g, (number) => String(lineOf(Number(number)))),
    line: lineOf(line),
    quote: index === 0 ? { expected: expected[first]?.line, actual: actual[first]?.line } : undefined,
  }));
}

/** Running times follow from segments and pts, so a difference is reported only where those two match. */
export function runningTimeDifferences({ frames }: DescribedStream, actual: readonly Frame[]): Difference[] {
  const changed = frames.filter(
    ({ runningTime }, index) => runningTime !== undefined && runningTime !== actual[index]?.runningTime,
  );
  const [first] = changed;
  if (!first) return [];
  const message = `running time differs in ${counted(changed.length, 'buffer')}, from line ${first.line}`;
  return [difference('timing', message, first, actual[frames.indexOf(first)])];
}
