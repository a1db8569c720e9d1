// A JSON report, read back. Fields that later versions add are kept as they are.
import * as v from 'valibot';
import { comparisonShape, findingsShape } from '../../expectations/saved-shapes.js';
import { outcomes, type SuiteResult } from '../../run/outcome.js';
import { readJson } from '../../syntax/read-json.js';

const [text, number, boolean] = [v.string(), v.number(), v.boolean()];
const location = v.optional(v.looseObject({ file: text, line: number }));
const messages = v.array(v.looseObject({ level: v.picklist(['error', 'warning', 'note']), text, location }));
const counter = v.pipe(number, v.integer(), v.minValue(1), v.maxValue(100_000));

const explanation = v.looseObject({
  firstDifference: v.looseObject({ line: number, expected: v.nullable(text), actual: v.nullable(text) }),
  findings: findingsShape,
  diff: text,
  diffIsCut: boolean,
});

const figure = v.nullable(number);
const media = v.looseObject({
  measures: v.array(
    v.looseObject({
      name: v.picklist(['PSNR', 'SSIM', 'SNR']),
      limit: v.optional(number),
      value: figure,
      points: v.array(v.tuple([number, figure])),
    }),
  ),
  // The HTML page opens each by its name, which must therefore lead to no other folder.
  examples: v.array(
    v.looseObject({ name: v.pipe(text, v.regex(/^\w[\w.-]*$/)), caption: text, sample: v.optional(number) }),
  ),
});

const flow = v.looseObject({
  pad: text,
  status: v.picklist(['matched', 'mismatched', 'recorded', 'missing', 'error', 'unchecked']),
  expectationFile: text,
  actualFile: v.optional(text),
  message: v.optional(text),
  explanation: v.optional(explanation),
  media: v.optional(media),
  comparison: v.optional(comparisonShape),
});

const issue = v.looseObject({
  ...{ id: text, summary: text, details: text, detectedOn: text, count: number, expected: boolean, location },
  level: v.picklist(['critical', 'warning', 'issue']),
});

const test = v.looseObject({
  ...{ file: text, durationMs: number, messages, output: text, attempts: number, flaky: boolean },
  outcome: v.picklist(outcomes),
  flows: v.array(flow),
  issues: v.array(issue),
  suspect: v.optional(text),
  platform: v.optional(v.looseObject({ gstreamer: text, system: text, architecture: text })),
  repetition: v.optional(number),
});

const report = v.looseObject({
  ...{ tests: v.array(test), notRun: v.array(text), interrupted: boolean, messages, durationMs: number },
  logsDirOption: v.optional(text),
  deviceArguments: v.optional(text),
  shard: v.optional(
    v.pipe(
      v.object({ index: counter, count: counter }),
      v.check(({ index, count }) => index <= count),
    ),
  ),
  folders: v.optional(v.object({ working: text, logs: text })),
});

export function readReport(file: string): SuiteResult {
  return readJson(file, report, 'a report of "validateflow run --reporter json"');
}
