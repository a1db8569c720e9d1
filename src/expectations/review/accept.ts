// Turns a waiting log into the expectation, if all is still as it was in its run.
import { displayPath } from '../../support/display-path.js';
import { InputError } from '../../support/input-error.js';
import { isEmptyLog } from '../compare.js';
import { storeExpectations } from '../store.js';
import { fileFingerprint, logFingerprint } from './fingerprint.js';
import { removePending, type PendingLog } from './pending.js';

/** Why this log must not become the expectation, if there is a reason. */
export async function refusalOf(log: PendingLog): Promise<string | undefined> {
  if (log.fault)
    return `its run ${log.fault}, so the log may be incomplete. Fix that and run the test again.`;
  if (log.refusal) return log.refusal;
  const again = 'has changed since the run. Run the test again.';
  for (const [file, fingerprint] of Object.entries(log.sources))
    if ((await fileFingerprint(file)) !== fingerprint) return `the test ${displayPath(file)} ${again}`;
  if ((await logFingerprint(log.actualFile)) !== log.actualFingerprint)
    return `the log ${log.actualFile} ${again}`;
  if (isEmptyLog({ file: log.actualFile }))
    return 'its log is empty, and an empty expectation would check nothing.';
  const isSame = (await logFingerprint(log.expectationFile, log.baseFile)) === log.expectationFingerprint;
  return isSame ? undefined : `the expectation ${again}`;
}

export async function acceptPending(log: PendingLog): Promise<void> {
  const { actualFile, expectationFile, removesVariant } = log;
  const refusal = await refusalOf(log);
  if (refusal) throw new InputError(`Refused ${expectationFile}: ${refusal}`);
  storeExpectations([{ log: actualFile, expectationFile, removesVariant }]);
  removePending(log.entryFile);
}
