// Where logs live.
import { lstatSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { InputError } from '../support/input-error.js';

/** A name that stays inside its folder on every platform. For pads, it is the one gst-validate uses. */
export function safeFileName(name: string): string {
  return name.replace(/[<>:"/\\|?*]|[^ -\uffff]/g, '-');
}

export function expectationFile(folder: string, pad: string): string {
  return path.resolve(folder, `log-${safeFileName(pad)}-expected`);
}

export function actualFile(folder: string, pad: string): string {
  return path.resolve(folder, `log-${safeFileName(pad)}-actual`);
}

export function inSubfolder(file: string, name: string): string {
  return path.join(path.dirname(file), name, path.basename(file));
}

export function isExpectationName(name: string): boolean {
  return name.startsWith('log-') && name.endsWith('-expected');
}

/** By its name alone: a stored log, or the description of a media file. */
export function isExpectationFile(file: string): boolean {
  return isExpectationName(path.basename(file)) || file.endsWith('.media_info');
}

/** 48 bits of FNV-1a: enough to keep paths apart, without the cost of loading node:crypto. */
export function shortHash(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return BigInt.asUintN(48, hash ^ (hash >> 48n))
    .toString(16)
    .padStart(12, '0');
}

/** The folder for the actual logs of a test. `identity` tells apart tests that share a name. */
export function testLogsDir(logsDir: string, name: string, identity: string): string {
  return path.join(logsDir, `${safeFileName(name).slice(0, 60)}-${shortHash(identity)}`);
}

function defaultLogsDir(): string {
  const user = process.getuid?.();
  const folder = path.join(tmpdir(), user === undefined ? 'validateflow' : `validateflow-${user}`);
  // `accept` trusts what this folder says, and anyone can create a name in the temporary folder.
  const owner = lstatSync(folder, { throwIfNoEntry: false })?.uid;
  if (user !== undefined && owner !== undefined && owner !== user) {
    throw new InputError(`${folder} belongs to another user. Choose another folder with --logs-dir.`);
  }
  return folder;
}

/** The folder for actual logs: the option, GST_VALIDATE_LOGSDIR, or one in the temporary folder. */
export function resolveLogsDir(option?: string): string {
  return path.resolve(option ?? (process.env.GST_VALIDATE_LOGSDIR || defaultLogsDir()));
}
