// GLib's log handler stays the program's own. So its warnings and criticals are read from what the program prints.
import { StringDecoder } from 'node:string_decoder';
import { stripVTControlCharacters } from 'node:util';
import type { IssueLog } from '../../issues/issue-log.js';

/** As in `(player:41): GStreamer-CRITICAL **: 12:00:00.123: text`, or `** (player:41): WARNING **: ...`. */
const complaint = /\(\S.*:\d+\): (?:\S+-)?(CRITICAL|WARNING) \*\*: (?:[\d:.]+: )?(.*)/;
const longestLine = 10_000;

/** Returns the function that takes standard error. */
export function readComplaints(issues: IssueLog): (bytes: Buffer) => void {
  const decoder = new StringDecoder();
  let unfinished = '';
  return (bytes) => {
    const lines = (unfinished + decoder.write(bytes)).split('\n');
    unfinished = lines.pop()!.slice(-longestLine);
    for (const line of lines.filter((candidate) => candidate.includes(' **: '))) {
      const [, level, details = ''] =
        complaint.exec(stripVTControlCharacters(line).slice(0, longestLine)) ?? [];
      if (level)
        issues.report(level === 'CRITICAL' ? 'g-log::critical' : 'g-log::warning', {
          detectedOn: 'GLib',
          details,
        });
    }
  };
}
