// Builds logs as lists of lines, to be edited and explained.
import { createHash } from 'node:crypto';
import { explainLogs } from '../../../src/expectations/explain/explain.js';
import { formatTime } from '../../../src/flow/time.js';

export const source = (lines) => ({
  name: 'log',
  bytes: Buffer.from(lines.map((line) => `${line}\n`).join('')),
});
export const explain = (expected, actual) => explainLogs(source(expected), source(actual));
export const messages = (expected, actual) =>
  explain(expected, actual).findings.map(({ message }) => message);

export const checksum = (seed) => `checksum=${createHash('sha1').update(String(seed)).digest('hex')}`;

/** The ways a log can hold content, each of which leaves the explainer other clues. */
export const contents = {
  'no content': () => '',
  'equal contents': () => checksum('black'),
  'distinct contents': checksum,
  'contents that repeat': (index) => checksum(index % 4),
};

/** Frames of 100 ms. `change` gives the fields to replace in the frame with that index. */
export function buffers(count, content = checksum, change = () => ({})) {
  return Array.from({ length: count }, (_, index) => {
    const frame = { content: content(index), pts: index * 1e8, dur: 1e8 };
    const { content: text, ...fields } = { ...frame, ...change(frame, index) };
    const spelled = ['dts', 'pts', 'dur', 'flags', 'meta']
      .filter((name) => fields[name] !== undefined)
      .map((name) => `${name}=${typeof fields[name] === 'number' ? formatTime(fields[name]) : fields[name]}`);
    return `buffer: ${[text, ...spelled].filter(Boolean).join(', ')}`;
  });
}

export const caps = (fields = 'framerate=(fraction)10/1, width=(int)64') =>
  `event caps: video/x-raw, ${fields};`;
export const eos = 'event eos: (no structure)';
export const checkpoint = (text) => ['', `CHECKPOINT: ${text}`, ''];

/** The first buffer is at line 4. */
export const stream = (lines, capsLine = caps()) => [
  'event stream-start: GstEventStreamStart, group-id=(uint)1;',
  capsLine,
  'event segment: format=TIME, start=0:00:00.000000000, stop=none',
  ...lines,
  eos,
];
