// Explains a failure that only comes from running the test on another device.
import type { HostChoice } from '../host/link.js';
import type { Verdict } from './conclude.js';
import type { JobRun } from './job-run.js';
import { isSuccess, type Message } from './outcome.js';

/**
 * It matches the error texts of GStreamer and the C library, since any element or program may be the one that failed.
 */
const missingFile =
  /no such file|resource not found|could not open (file|resource)|file .* (not found|does not exist)/i;
const unreachedLoopback = /https?:\/\/(127\.0\.0\.1|localhost)\b/;

function whereFilesAre({ folders = [] }: HostChoice): string {
  const start = 'Media paths are those of the device, and a relative one starts where the host was started.';
  if (folders.length === 0)
    return `${start} Copy the files there, and map $(test_dir) with --host-dir, as in --host-dir tests=/opt/tests.`;
  const mapped = folders.map(({ local, remote }) => `${local} to ${remote}`).join(', and ');
  return `${start} --host-dir maps ${mapped}. It copies nothing: put the files there.`;
}

export function deviceHints(
  host: HostChoice | undefined,
  run: JobRun | undefined,
  verdict: Verdict,
): Message[] {
  if (!host?.command || !run?.platform || isSuccess(verdict.outcome)) return [];
  const issues = verdict.issues?.filter(({ expected }) => !expected) ?? [];
  const said = [
    ...verdict.messages.map(({ text }) => text),
    ...issues.map(({ details }) => details),
    run.output,
  ].join('\n');
  if (unreachedLoopback.test(said)) {
    const text =
      'For the pipeline, 127.0.0.1 is the device. It cannot reach a server of this machine there, such as that of start-http-server.';
    return [{ level: 'note', text }];
  }
  return missingFile.test(said) ? [{ level: 'note', text: whereFilesAre(host) }] : [];
}
