// The media file that a test reads, and clear words for one that cannot be read.
import { existsSync, statSync, type Stats } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { discover, type Discovery } from '../gst/discover.js';
import { isOnAnotherHost } from '../host/test-process.js';
import { decoderHint } from '../scenario/decoder-hint.js';
import { displayPath } from '../support/display-path.js';
import { fileError } from '../support/file-error.js';
import { InputError, messageOf } from '../support/input-error.js';
import type { RunningTest } from './kind.js';
import { promisedSize } from './promised-size.js';

export interface Media {
  readonly uri: string;
  /** Absolute. Only a `file:` URI has one. */
  readonly file: string | undefined;
  /** For messages. */
  readonly name: string;
}

/** `given` is a URI or a path. */
export function mediaAt(given: string): Media {
  if (!/^[a-z][\w+.-]+:\//i.test(given))
    return { uri: pathToFileURL(given).href, file: path.resolve(given), name: displayPath(given) };
  if (!/^file:/i.test(given)) return { uri: given, file: undefined, name: given };
  try {
    const file = fileURLToPath(given);
    return { uri: pathToFileURL(file).href, file, name: displayPath(file) };
  } catch (error) {
    throw new InputError(
      `${given} is not valid (${messageOf(error)}). Use a path, or file:///an/absolute/path.`,
    );
  }
}

function statOrNothing(file: string | undefined): Stats | undefined {
  try {
    return file === undefined ? undefined : statSync(file);
  } catch {
    return undefined;
  }
}

/** Also through links, and under another spelling. */
export function isSameFile(first: string | undefined, second: string): boolean {
  const [a, b] = [statOrNothing(first), statOrNothing(second)];
  return first === second || (a !== undefined && a.dev === b?.dev && a.ino === b.ino);
}

/** Ends the test, unless it says that its file is damaged on purpose. */
export function reportCutShort({ name }: Media, evidence: string, test: RunningTest): void {
  const [id, details] = ['file-checking::size-incorrect', `${name} is truncated: ${evidence}.`] as const;
  test.issues.report(id, { detectedOn: name, details });
  if (test.tolerates(id)) return;
  throw new InputError(
    `${details} Replace it with a whole copy. If it is meant to be, expect the issue ${id}.`,
  );
}

/** Refuses a local file that is missing, empty or cut short. */
export function checkMediaFile(media: Media, test: RunningTest): void {
  const { file, name } = media;
  if (file === undefined || (isOnAnotherHost() && !existsSync(file))) return;
  try {
    const stats = statSync(file);
    if (stats.isDirectory()) throw new InputError(`${name} is a folder. Name a media file.`);
    // A pipe gives its bytes only once.
    if (!stats.isFile()) return;
    if (stats.size === 0) throw new InputError(`${name} is empty. Replace it with a media file.`);
    const promised = promisedSize(file);
    if (promised > stats.size)
      reportCutShort(
        media,
        `it has ${stats.size} bytes, and its headers call for at least ${promised}`,
        test,
      );
  } catch (error) {
    throw fileError('read', name, error);
  }
}

export function missingDecoder({ name }: Media, caps: string): InputError {
  const type = caps.split(',')[0]!;
  if (
    /^text\/(plain|html)$|^application\/(xml|pdf|zip|x-(gzip|bzip|tar|executable|ms-dos-executable))$/.test(
      type,
    )
  )
    return new InputError(
      `${name} is not a media file: it holds ${type}. Name a file with sound or pictures.`,
    );
  return new InputError(`${name} cannot be read. ${decoderHint(caps)}`);
}

export async function discoverMedia(media: Media, test: RunningTest): Promise<Discovery> {
  test.setActivity(`finding out what ${media.name} holds`);
  const discovery = await discover(media.uri);
  const { failure } = discovery;
  if (!failure) return discovery;
  if (failure.undecodable[0] !== undefined) throw missingDecoder(media, failure.undecodable[0]);
  throw new InputError(
    failure.isUnknownType
      ? `${media.name} is not a media file that GStreamer knows: ${failure.message}`
      : `${media.name} cannot be read as media: ${failure.message}`,
  );
}
