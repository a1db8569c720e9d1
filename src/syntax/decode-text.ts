// The one place that knows how editors and version control change a text file.
import { isUtf8 } from 'node:buffer';
import { InputError } from '../support/input-error.js';

export interface Encoding {
  readonly name: 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32';
  /** The length of the byte-order mark, or 0. */
  readonly markBytes: number;
}

/** Our files start with ASCII, so UTF-16 shows by its zero bytes even without a mark. */
export function detectEncoding(start: Uint8Array): Encoding {
  const [a, b, c, d] = start;
  if (a === 0xef && b === 0xbb && c === 0xbf) return { name: 'utf-8', markBytes: 3 };
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return { name: 'utf-32', markBytes: 0 };
  if (a === 0xff && b === 0xfe) return { name: 'utf-16le', markBytes: 2 };
  if (a === 0xfe && b === 0xff) return { name: 'utf-16be', markBytes: 2 };
  if (b === 0 && d === 0) return { name: 'utf-16le', markBytes: 0 };
  if (a === 0 && c === 0) return { name: 'utf-16be', markBytes: 0 };
  return { name: 'utf-8', markBytes: 0 };
}

export const unsupportedEncoding = 'This file is binary or UTF-32. Save it as UTF-8 text.';
export const legacyCodePage =
  'This line is not UTF-8: the file was probably saved in a legacy code page, such as Windows-1252. Save it as UTF-8.';

/** Names what version control left on this line in place of the content, if anything. */
export function versionControlLeftover(line: string): string | undefined {
  if (line.startsWith('<<<<<<< ') || line.startsWith('>>>>>>> ') || line === '=======') {
    return 'This is a merge conflict marker. Resolve the conflict in this file.';
  }
  if (line.startsWith('version https://git-lfs.')) {
    return 'This file is a Git LFS pointer, not the content. Run "git lfs pull".';
  }
  return undefined;
}

/** Decodes a test, scenario or config file into text with `\n` line ends. */
export function decodeText(bytes: Buffer, file: string): string {
  const encoding = detectEncoding(bytes);
  if (encoding.name === 'utf-32') throw new InputError(unsupportedEncoding, { file, line: 1 });
  const body = bytes.subarray(encoding.markBytes);
  if (encoding.name === 'utf-8' && !isUtf8(body)) {
    const lines = body.toString('latin1').split('\n');
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    throw new InputError(legacyCodePage, { file, line });
  }
  const decoded = encoding.name === 'utf-8' ? body.toString() : new TextDecoder(encoding.name).decode(body);
  const text = decoded.replace(/\r\n?/g, '\n');
  text.split('\n').forEach((content, index) => {
    const leftover = versionControlLeftover(content);
    if (leftover) throw new InputError(leftover, { file, line: index + 1 });
  });
  return text;
}
