// The mismatches that wait for `review` or `accept`: one small file each, in the logs folder. With the logs beside
// them they are all that accepting needs, so the folder can be moved to another machine.
import { copyFileSync, cpSync, lstatSync, renameSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { mediaFolder } from '../../content/media-files.js';
import { createFolder } from '../../support/create-folder.js';
import { isInside } from '../../support/display-path.js';
import { InputError } from '../../support/input-error.js';
import { readJson } from '../../syntax/read-json.js';
import type { Comparison } from '../comparison.js';
import type { Finding } from '../explanation.js';
import { shortHash } from '../locations.js';
import { hasMedia } from '../media/media-store.js';
import { comparisonShape, findingsShape } from '../saved-shapes.js';
import { clearAbandonedFiles, discard, namesIn, temporaryFile } from '../temporary-files.js';
import { contentFingerprint, logFingerprint } from './fingerprint.js';

export interface Mismatch {
  readonly pad: string;
  readonly expectationFile: string;
  readonly actualFile: string;
  readonly testFile?: string;
  /** Whether `validateflow run` made it, so that the next such run replaces it. */
  readonly fromSuite: boolean;
  /** How the run went wrong, if it did: its log is then never accepted. */
  readonly fault?: string;
  /** Another reason against this log as an expectation. */
  readonly refusal?: string;
  readonly comparison?: Comparison;
  /** For a variant, whose `expectationFile` may not exist yet: the base expectation. */
  readonly baseFile?: string;
  /** The log matches the base, so accepting it deletes the variant's expectation. */
  readonly removesVariant?: boolean;
  /** Where pictures or sound were compared: the findings of the run, which the logs alone do not give. */
  readonly mediaFindings?: readonly Finding[];
}

export interface PendingLog extends Mismatch {
  /** The working folder of the run. */
  readonly cwd: string;
  /** The fingerprint of each file that defines the test, as it was when the test ran. */
  readonly sources: Readonly<Record<string, string>>;
  readonly expectationFingerprint: string;
  readonly actualFingerprint: string;
  /** The file that holds all this. */
  readonly entryFile: string;
  /** False in a folder that was moved, copied or downloaded. Nothing that it says can then be trusted. */
  readonly isMadeHere: boolean;
}

const text = v.pipe(v.string(), v.excludes('\0'));
const entryShape = v.object({
  ...{ pad: v.string(), expectationFile: text, actualFile: text, cwd: text, fromSuite: v.boolean() },
  ...{ expectationFingerprint: text, actualFingerprint: text, folderIdentity: text },
  ...{ testFile: v.optional(text), baseFile: v.optional(text), removesVariant: v.optional(v.boolean()) },
  ...{ fault: v.optional(v.string()), refusal: v.optional(v.string()) },
  comparison: v.optional(comparisonShape),
  mediaFindings: v.optional(findingsShape),
  sources: v.record(text, text),
});

export const pendingFolder = (logsDir: string): string => path.join(logsDir, 'pending-review');

export function entryFileOf(logsDir: string, expectationFile: string): string {
  return path.join(pendingFolder(logsDir), `${shortHash(expectationFile)}.json`);
}

const copyOfLog = (entryFile: string): string => entryFile.replace(/\.json$/, '-actual');

/** Changes when the folder is moved, copied or unpacked, which tells a local logs folder from a downloaded one. */
function identityOf(folder: string): string {
  const { ino, birthtimeNs } = statSync(folder, { bigint: true });
  return `${ino} ${birthtimeNs} ${folder}`;
}

/** `actual-results-dir` may put a log elsewhere. */
function keptInside(logsDir: string, actualFile: string, entryFile: string): string {
  if (isInside(logsDir, actualFile)) return actualFile;
  const copy = copyOfLog(entryFile);
  copyFileSync(actualFile, copy);
  if (hasMedia(actualFile)) cpSync(mediaFolder(actualFile), mediaFolder(copy), { recursive: true });
  return copy;
}

export async function addPending(
  logsDir: string,
  log: Mismatch,
  sources: ReadonlyMap<string, Uint8Array>,
): Promise<void> {
  const [folder, entryFile] = [pendingFolder(logsDir), entryFileOf(logsDir, log.expectationFile)];
  const temporary = temporaryFile(folder);
  try {
    createFolder(folder);
    clearAbandonedFiles(folder);
    const entry = {
      ...log,
      actualFile: path.relative(logsDir, keptInside(logsDir, log.actualFile, entryFile)),
      cwd: process.cwd(),
      folderIdentity: identityOf(folder),
      sources: Object.fromEntries([...sources].map(([file, content]) => [file, contentFingerprint(content)])),
      expectationFingerprint: await logFingerprint(log.expectationFile, log.baseFile),
      actualFingerprint: await logFingerprint(log.actualFile),
    };
    writeFileSync(temporary, JSON.stringify(entry));
    renameSync(temporary, entryFile);
  } catch {
    // The test has failed already. Without the entry, `accept` has nothing to accept, which is safe.
    discard(temporary);
  }
}

export function removePending(entryFile: string): void {
  discard(entryFile);
  discard(copyOfLog(entryFile));
}

function readEntry(logsDir: string, entryFile: string): PendingLog {
  const what = 'a mismatch as this version of validateflow saves it';
  if (!lstatSync(entryFile, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`${entryFile} is not ${what}.`);
  const { folderIdentity, ...entry } = readJson(entryFile, entryShape, what);
  const isMadeHere = folderIdentity === identityOf(pendingFolder(logsDir));
  return { ...entry, actualFile: path.resolve(logsDir, entry.actualFile), entryFile, isMadeHere };
}

/** An entry may be unreadable only because another run has just removed it. */
export function listPending(
  logsDir: string,
  onUnreadable: (reason: string) => void = () => {},
): PendingLog[] {
  const folder = pendingFolder(logsDir);
  return namesIn(folder)
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => {
      try {
        return readEntry(logsDir, path.join(folder, name));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        onUnreadable(error.message);
        return [];
      }
    })
    .sort((a, b) => (a.expectationFile < b.expectationFile ? -1 : 1));
}
