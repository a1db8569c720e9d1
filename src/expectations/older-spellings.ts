// The log format grew between GStreamer releases. We write the newest spelling and accept the older ones.
import { withoutEscapes } from '../flow/escaped-text.js';
import { splitAtCommas } from '../flow/serialized-structure.js';

const metaField = /(^buffer: |, )meta=(Gst(?!.*, meta=).*)$/s;

function splitMetas(line: string): { before: string; metas: string[] } {
  const match = metaField.exec(line);
  if (!match) return { before: line === 'buffer: (empty)' ? 'buffer: ' : line, metas: [] };
  const before = match[1] === ', ' ? line.slice(0, match.index) : 'buffer: ';
  return { before, metas: splitAtCommas(match[2] ?? '') };
}

/** Editors add and strip blanks at the end of a line. They count only where they may be raw content. */
function withoutFinalBlanks(line: string): string {
  if (line.startsWith('buffer: content=')) return line;
  let end = line.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
  return line.slice(0, end);
}

/** Whether an expected line says the same as an actual one: exactly, or in an older spelling. */
export function linesMatch(expected: string, actual: string): boolean {
  if (expected === actual || withoutFinalBlanks(expected) === withoutFinalBlanks(actual)) return true;
  if (expected === withoutEscapes(actual)) return true;
  const mayBeOlder = expected.includes('GstParentBufferMeta') || expected.includes('GstAudioMeta');
  if (!mayBeOlder || !expected.startsWith('buffer: ')) return false;
  const older = splitMetas(expected);
  const newer = splitMetas(actual);
  const metas = older.metas.filter((meta) => meta !== 'GstParentBufferMeta');
  const sameMeta = (meta: string, index: number): boolean =>
    meta === newer.metas[index] ||
    (meta === 'GstAudioMeta' && !!newer.metas[index]?.startsWith('GstAudioMeta['));
  return older.before === newer.before && metas.length === newer.metas.length && metas.every(sameMeta);
}
