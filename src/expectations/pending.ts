// The mismatches that wait for `review` or `accept`: one small file each, in the logs folder.
import { readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hashBytes } from '../flow/content.js';
import { createFolder } from '../support/create-folder.js';
import { InputError } from '../support/input-error.js';
import { isEmptyLog } from './compare.js';
import type { Comparison } from './comparison.js';
import type { Finding } from './explanation.js';
import { shortHash } from './locations.js';
import { storeExpectations } from './store.js';
import { clearAbandonedFiles, discard, namesIn, temporaryFile } from './temporary-files.js';

export interface PendingLog {
  readonly pad: string;
  readonly expectationFile: string;
  readonly actualFile: string;
  readonly testFile: string | undefined;
  /** The working folder of the run. */
  readonly cwd: string;
  /** Whether `validateflow run` made it, so that the next such run replaces it. */
  readonly fromSuite: boolean;
  /** How the run went wrong, if it did: its log is then never accepted. */
  readonly fault: string | undefined;
  /** What the judge has against this log as an expectation. */
  readonly refusal?: string;
  readonly comparison?: Comparison;
  /** For a variant, whose `expectationFile` may not exist yet: the base expectation. */
  readonly baseFile?: string;
  /** The log matches the base, so accepting it deletes the variant's expectation. */
  readonly removesVariant?: boolean;
  /** Where pictures or sound were compared: the findings of the run, which the logs alone do not give. */
  readonly mediaFindings?: readonly Finding[];
  /** The hash of each file that defines the test, as it was when the test ran. */
  readonly sources: Readonly<Record<string, string>>;
  readonly expectationStamp: string;
  readonly actualStamp: string;
}

const pendingFolder = (logsDir: string): string => path.join(logsDir, 'pending-review');
const entryFile = (logsDir: string, expectationFile: string): string =>
  path.join(pendingFolder(logsDir), `${shortHash(expectationFile)}.json`);

/** Tells whether a log was replaced, without reading what may be gigabytes. */
function stamp(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}` : 'missing';
}

function expectationStamp({
  expectationFile,
  baseFile,
}: Pick<PendingLog, 'expectationFile' | 'baseFile'>): string {
  return baseFile === undefined ? stamp(expectationFile) : `${stamp(expectationFile)} ${stamp(baseFile)}`;
}

const sourceHash = (content: Uint8Array): string => hashBytes('sha1', content).toString('hex');

export function addPending(
  logsDir: string,
  log: Omit<PendingLog, 'cwd' | 'sources' | 'expectationStamp' | 'actualStamp'>,
  sources: ReadonlyMap<string, Uint8Array>,
): void {
  const entry: PendingLog = {
    ...log,
    cwd: process.cwd(),
    sources: Object.fromEntries([...sources].map(([file, content]) => [file, sourceHash(content)])),
    expectationStamp: expectationStamp(log),
    actualStamp: stamp(log.actualFile),
  };
  const temporary = temporaryFile(pendingFolder(logsDir));
  try {
    createFolder(pendingFolder(logsDir));
    clearAbandonedFiles(pendingFolder(logsDir));
    writeFileSync(temporary, JSON.stringify(entry));
    renameSync(temporary, entryFile(logsDir, log.expectationFile));
  } catch {
    // The test has failed already. Without the entry, `accept` has nothing to accept, which is safe.
    discard(temporary);
  }
}

export function removePending(logsDir: string, expectationFile: string): void {
  discard(entryFile(logsDir, expectationFile));
}

export function listPending(logsDir: string): PendingLog[] {
  const folder = pendingFolder(logsDir);
  return namesIn(folder)
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => {
      try {
        return JSON.parse(readFileSync(path.join(folder, name), 'utf8')) as PendingLog;
      } catch {
        // Another run removed it meanwhile.
        return [];
      }
    })
    .sort((a, b) => (a.expectationFile < b.expectationFile ? -1 : 1));
}

function hasChanged(file: string, hash: string): boolean {
  try {
    return sourceHash(readFileSync(file)) !== hash;
  } catch {
    return true;
  }
}

/** Why this log must not become the expectation, if there is a reason. */
export function refusalOf(log: PendingLog): string | undefined {
  if (log.fault)
    return `its run ${log.fault}, so the log may be incomplete. Fix that and run the test again.`;
  if (log.refusal) return log.refusal;
  const changed = Object.entries(log.sources).find(([file, hash]) => hasChanged(file, hash));
  const again = 'has changed since the run. Run the test again.';
  if (changed) return `the test ${changed[0]} ${again}`;
  if (stamp(log.actualFile) !== log.actualStamp) return `the log ${log.actualFile} ${again}`;
  if (isEmptyLog({ file: log.actualFile }))
    return 'its log is empty, and an empty expectation would check nothing.';
  return expectationStamp(log) === log.expectationStamp ? undefined : `the expectation ${again}`;
}

export function acceptPending(logsDir: string, log: PendingLog): void {
  const refusal = refusalOf(log);
  if (refusal) throw new InputError(`Refused ${log.expectationFile}: ${refusal}`);
  storeExpectations([{ ...log, log: log.actualFile }]);
  removePending(logsDir, log.expectationFile);
}
