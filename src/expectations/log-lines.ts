// Reads a log line by line in flat memory, however it was saved.
//
// A line is a byte string: one character per byte of its UTF-8 form. That keeps the comparison exact for
// raw content that is not UTF-8. `legible` turns one into text for people.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { detectEncoding, unsupportedEncoding, versionControlLeftover } from '../syntax/decode-text.js';
import { fileError } from '../support/file-error.js';
import { InputError } from '../support/input-error.js';

/** A log on disk, or one in memory. */
export type LogSource = { readonly file: string } | { readonly bytes: Uint8Array; readonly name: string };

export function sourceName(source: LogSource): string {
  return 'file' in source ? source.file : source.name;
}

export function readable(byteString: string): string {
  return Buffer.from(byteString, 'latin1').toString();
}

/** As `readable`, but a byte that is not UTF-8 becomes `\xff`, so that lines that differ also look different. */
export function legible(byteString: string): string {
  if (isUtf8(Buffer.from(byteString, 'latin1'))) return readable(byteString);
  const sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
  return byteString.replace(sequence, (text) => {
    const bytes = Buffer.from(text, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : bytes.toString('hex').replace(/../g, '\\x$&');
  });
}

// Small enough that V8's cheap young-generation collector frees the string of each block.
const blockBytes = 64 * 1024;

/** Yields blocks of a log. Each is valid until the next is asked for. */
export function* readBlocks(source: LogSource, size: number = blockBytes): Generator<Buffer, void> {
  if ('bytes' in source) {
    const bytes = Buffer.from(source.bytes.buffer, source.bytes.byteOffset, source.bytes.length);
    for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
    return;
  }
  let descriptor: number | undefined;
  try {
    descriptor = openSync(source.file, 'r');
    const block = Buffer.allocUnsafe(size);
    for (let count; (count = readSync(descriptor, block)) > 0;) yield block.subarray(0, count);
  } catch (error) {
    throw fileError('read', source.file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function* byteStrings(source: LogSource): Generator<string, void> {
  let decode: ((block: Buffer) => Buffer) | undefined;
  for (const block of readBlocks(source)) {
    let start = 0;
    if (!decode) {
      const { name, markBytes } = detectEncoding(block);
      if (name === 'utf-32') throw new InputError(unsupportedEncoding, { file: sourceName(source), line: 1 });
      const decoder = name === 'utf-8' ? undefined : new TextDecoder(name);
      decode = (bytes) => (decoder ? Buffer.from(decoder.decode(bytes, { stream: true })) : bytes);
      start = markBytes;
    }
    yield decode(block.subarray(start)).toString('latin1');
  }
}

/**
 * The lines of a log, without line ends and without the blank lines at its end.
 * Throws an InputError at a merge conflict marker or a Git LFS pointer.
 * `as-written` is for a log that no editor has saved, whose raw content keeps every carriage return.
 */
export function* logLines(source: LogSource, origin?: 'as-written'): Generator<string, void> {
  let lineNumber = 0;
  let heldBlankLines = 0;
  for (const lines of lineBatches(source, origin ? false : undefined)) {
    for (const line of lines) {
      lineNumber++;
      // Buffer and event lines are nearly all of a log, and need no closer look.
      const first = line.charCodeAt(0);
      if (first !== 0x62 && first !== 0x65) {
        if (/^[ \t]*$/.test(line)) {
          heldBlankLines++;
          continue;
        }
        const leftover = versionControlLeftover(line);
        if (leftover) throw new InputError(leftover, { file: sourceName(source), line: lineNumber });
      }
      for (; heldBlankLines > 0; heldBlankLines--) yield '';
      yield line;
    }
  }
}

function* lineBatches(source: LogSource, usesCrlf: boolean | undefined): Generator<string[], void> {
  let partial = '';
  // Raw content may itself end in a carriage return, which counts unless the whole file uses CRLF.
  const withoutReturn = (line: string): string =>
    line.endsWith('\r') && (usesCrlf || !line.startsWith('buffer: content=')) ? line.slice(0, -1) : line;
  for (const text of byteStrings(source)) {
    const lines = text.split('\n');
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? '';
    if (lines.length === 0) continue;
    usesCrlf ??= lines.every((line) => line.endsWith('\r'));
    yield text.includes('\r') || lines[0]?.endsWith('\r') ? lines.map(withoutReturn) : lines;
  }
  if (partial !== '') yield [withoutReturn(partial)];
}
