// Reads the two logs of a pad into rows for the page.
import { gzipSync } from 'node:zlib';
import { alignLogs } from '../../expectations/explain/align.js';
import type { Entry, Step } from '../../expectations/explain/entry.js';
import { clippedPair } from '../../expectations/explain/wording.js';
import { legible } from '../../expectations/log-lines.js';
import { isDescription } from '../../expectations/media-info/read-description.js';
import type { FlowResult } from '../../expectations/settle.js';
import { terminalText } from '../../expectations/terminal-text.js';
import { InputError } from '../../support/input-error.js';
import type { Row, Side } from './rows.js';

// These keep the report small enough for a browser, whatever the logs hold.
const maxRows = { mismatched: 200_000, otherwise: 2000 };
const maxCharacters = 48 * 1024 * 1024;
const maxLineLength = 1000;
const maxRowsBeforeDifference = 100_000;

/** `packed` is the rows as JSON, in gzip and base64. `remark` says what is left out. */
export interface PadRows {
  readonly packed?: string;
  readonly remark?: string;
}

function rowOf({ kind, expected, actual }: Step): Row {
  const texts = [expected?.text ?? '', kind === 'same' ? '' : (actual?.text ?? '')].map(legible);
  const [left, right] = clippedPair(texts[0]!, texts[1]!, maxLineLength);
  const side = (entry: Entry | undefined, text: string): Side | null => {
    if (!entry) return null;
    const hasTime = entry.isBuffer && !Number.isNaN(entry.time);
    return hasTime ? [entry.line, terminalText(text), entry.time / 1e9] : [entry.line, terminalText(text)];
  };
  return [kind, side(expected, left), side(actual, right)];
}

function readRows({ expectationFile, explanation, comparison }: FlowResult, actualFile: string): PadRows {
  const limit = explanation ? maxRows.mismatched : maxRows.otherwise;
  // Without a diff, only pictures or sound differ.
  const difference = explanation?.diff ? explanation.firstDifference.line : undefined;
  const skipped = Math.max(0, (difference ?? 0) - maxRowsBeforeDifference);
  const rows: string[] = [];
  let [seen, characters, linesAlike, isCut] = [0, 0, Infinity, false];
  const visit = (step: Step): void => {
    if (step.kind !== 'same') linesAlike = Math.min(linesAlike, seen);
    isCut = rows.length >= limit || (characters >= maxCharacters && seen >= (difference ?? 0));
    if (seen++ < skipped || isCut) return;
    rows.push(JSON.stringify(rowOf(step)));
    characters += rows.at(-1)!.length;
  };
  alignLogs({ file: expectationFile }, { file: actualFile }, visit, () => isCut, comparison);
  // The files may have been rewritten since the verdict, as by `--repeat`. The page must not show those.
  if (linesAlike + 1 !== (difference ?? Infinity))
    return { remark: 'The logs have been replaced since this run.' };
  const packed = gzipSync(`[${rows.join(',')}]`, { level: 1 }).toString('base64');
  if (skipped === 0 && !isCut) return { packed };
  return {
    packed,
    remark: `The logs are long: the report holds ${rows.length} rows, from line ${skipped + 1}.`,
  };
}

export function padRows(flow: FlowResult): PadRows {
  if (flow.actualFile === undefined || !['matched', 'mismatched', 'recorded'].includes(flow.status))
    return {};
  try {
    // Two descriptions that match still differ in many lines, so they are shown by their diff.
    return isDescription({ file: flow.actualFile }) ? {} : readRows(flow, flow.actualFile);
  } catch (error) {
    if (error instanceof InputError) return { remark: error.message };
    throw error;
  }
}
