// Tells whether a file is still what it was in a run, also in another checkout. Git may have changed its line ends.
import { createReadStream, statSync } from 'node:fs';
import path from 'node:path';
import { hashBytes } from '../../flow/content.js';
import { referencesOf } from '../media/media-store.js';
import { namesIn } from '../temporary-files.js';

function withoutReturns(bytes: Uint8Array): Uint8Array {
  return bytes.includes(0x0d) ? bytes.filter((byte) => byte !== 0x0d) : bytes;
}

export function contentFingerprint(content: Uint8Array): string {
  return hashBytes('sha1', withoutReturns(content)).toString('hex');
}

export const noFile = 'none';

/** Reads in pieces, so that a long log holds up no other test. `noFile` for all but a readable, regular file. */
export async function fileFingerprint(file: string, kind: 'text' | 'binary' = 'text'): Promise<string> {
  const hash = process.getBuiltinModule('node:crypto').createHash('sha1');
  try {
    if (!statSync(file).isFile()) return noFile;
    for await (const block of createReadStream(file, { highWaterMark: 1 << 20 }))
      hash.update(kind === 'text' ? withoutReturns(block as Buffer) : (block as Buffer));
  } catch {
    return noFile;
  }
  return hash.digest('hex');
}

/** Of logs, together with the pictures and sound beside each. */
export async function logFingerprint(...logs: (string | undefined)[]): Promise<string> {
  const parts: string[] = [];
  for (const log of logs.filter((file) => file !== undefined)) {
    parts.push(await fileFingerprint(log));
    const media = referencesOf(log);
    for (const name of namesIn(media)
      .filter((entry) => !entry.startsWith('.'))
      .sort())
      parts.push(name, await fileFingerprint(path.join(media, name), 'binary'));
  }
  return contentFingerprint(Buffer.from(parts.join()));
}
