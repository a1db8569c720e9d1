// How two closing lines differ: those of `stream-checksum` and `reference-media`.
import { readClosingLine, type ClosingLine } from '../../flow/closing-lines.js';
import type { Finding } from '../explanation.js';
import { counted } from './wording.js';

type Fields = ClosingLine['fields'];
type Change = Omit<Finding, 'line'>;

function streamChange(from: Fields, to: Fields): Change {
  const [before, after] = [from, to].map((fields) => Object.keys(fields).at(-1));
  if (before !== after) {
    const message = `the stream is hashed in another way: ${before} -> ${after}; check stream-checksum`;
    return { kind: 'content-notation', message };
  }
  const size = counted(Number(to.size), 'byte');
  const message =
    from.size === to.size
      ? `the bytes of the stream differ; it still has ${size}`
      : `the stream has ${size} instead of ${from.size}`;
  return { kind: 'stream-content', message };
}

function mediaChange(from: Fields, to: Fields): Change {
  if ('frames' in from !== 'frames' in to) {
    const [now, before] = 'frames' in to ? ['pictures', 'sound'] : ['sound', 'pictures'];
    return { kind: 'media-kind', message: `the pad carries ${now}, but its reference media are ${before}` };
  }
  if (from.frames !== to.frames)
    return {
      kind: 'frame-count',
      message: `${counted(Number(to.frames), 'frame')} instead of ${from.frames}`,
    };
  if (from.samples !== to.samples)
    return {
      kind: 'sample-count',
      message: `${counted(Number(to.samples), 'sample')} instead of ${from.samples}`,
    };
  if (from.every !== to.every) {
    const message = `reference-every is ${to.every ?? 1}, but was ${from.every ?? 1} when the references were recorded`;
    return { kind: 'reference-every', message };
  }
  const message =
    'frames' in to
      ? 'the frames are not identical, though the pictures that are kept look the same in RGB; min-psnr would allow that'
      : 'the samples have the same values, but another format';
  return { kind: 'media-content', message };
}

/** Undefined unless both are closing lines of one kind. */
export function closingChange(expected: string, actual: string): Change | undefined {
  const [from, to] = [readClosingLine(expected), readClosingLine(actual)];
  if (!from || from.kind !== to?.kind) return undefined;
  return (from.kind === 'stream-checksum' ? streamChange : mediaChange)(from.fields, to.fields);
}
