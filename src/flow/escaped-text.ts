// `raw-text` writes a line feed as \n, and so cannot tell it from a backslash followed by an n. Test files keep
// that spelling, which is gst-validate's. The library marks such content, and doubles its backslashes.

const marker = '(escaped)';
const markedLine = `buffer: content=${marker}`;
const unfinishedLineNote = ' (no line feed)';

const bytesOf = (data: Uint8Array): Buffer => Buffer.from(data.buffer, data.byteOffset, data.length);

/** The bytes to log as `raw-text` in the place of `data`. */
export function escapedText(data: Uint8Array): Uint8Array {
  const bytes = bytesOf(data);
  if (!bytes.includes(0x0a) && !bytes.includes('\\n') && bytes.indexOf(marker) !== 0) return data;
  return Buffer.from(marker + bytes.toString('latin1').replaceAll('\\', '\\\\'), 'latin1');
}

/** The same for one line of a text, where a line feed can only come last. */
export function escapedLine(data: Uint8Array): Uint8Array {
  const endsAlike = data.at(-2) === 0x5c && data.at(-1) === 0x6e;
  return endsAlike ? Buffer.concat([data, Buffer.from(unfinishedLineNote)]) : data;
}

/** A line of a log as it is spelled without the marker. */
export function withoutEscapes(line: string): string {
  if (!line.startsWith(markedLine)) return line;
  return `buffer: content=${line.slice(markedLine.length).replaceAll('\\\\', '\\')}`;
}
