// The reports of several shards as that of one run. A gap or an overlap among them fails it.
import { listed } from '../../expectations/explain/wording.js';
import type { SuiteResult } from '../../run/outcome.js';
import { groupBy } from '../../support/group-by.js';
import { testName } from '../summary.js';

export interface NamedReport {
  readonly file: string;
  readonly report: SuiteResult;
}

export interface MergedReports {
  readonly suite: SuiteResult;
  /** What is wrong with the set of reports. `suite` has them as errors too. */
  readonly faults: readonly string[];
}

const shardName = ({ report: { shard } }: NamedReport): string =>
  shard ? `${shard.index}/${shard.count}` : '';
const filesOf = (reports: readonly Pick<NamedReport, 'file'>[]): string =>
  listed(reports.map(({ file }) => file));

function missingShards(shards: readonly NamedReport[]): string[] {
  const byCount = groupBy(shards, ({ report }) => String(report.shard?.count));
  if (byCount.length > 1) {
    const names = listed(shards.map((shard) => `${shard.file} is shard ${shardName(shard)}`));
    return [`These are not the shards of one run: ${names}.`];
  }
  const count = shards[0]?.report.shard?.count ?? 0;
  const given = new Set(shards.map(shardName));
  return Array.from({ length: count }, (_, index) => `${index + 1}/${count}`)
    .filter((name) => !given.has(name))
    .map(
      (name) =>
        `The report of shard ${name} is missing, so its tests are not counted. Add it to the command.`,
    );
}

function repeatedTests(reports: readonly NamedReport[]): string[] {
  const runs = reports.flatMap(({ file, report }) =>
    report.tests.map((test) => ({ file, name: testName(test) })),
  );
  const repeats = groupBy(runs, ({ name }) => name).filter((group) => group.length > 1);
  return groupBy(repeats, filesOf).map(([first, ...others]) => {
    const more = others.length > 0 ? `, and so are ${others.length} more` : '';
    return `The test ${first[0].name} is given twice, in ${filesOf(first)}${more}. Give each report once.`;
  });
}

export function mergeReports(given: readonly NamedReport[]): MergedReports {
  const copies = groupBy(given.filter(shardName), shardName);
  const shards = copies.map(([first]) => first);
  const counted = [...shards, ...given.filter((report) => !shardName(report))];
  const faults = [
    ...copies
      .filter((group) => group.length > 1)
      .map(
        (group) =>
          `The report of shard ${shardName(group[0])} is given twice, as ${filesOf(group)}. Only the first is counted.`,
      ),
    ...missingShards(shards),
    ...repeatedTests(counted),
  ];
  const reports = counted.map(({ report }) => report);
  const tests = reports
    .flatMap((report) => report.tests)
    .sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file));
  const notRun = reports.flatMap((report) => report.notRun).sort();
  if (tests.length + notRun.length === 0) faults.push('These reports hold no test.');
  const suite = {
    tests,
    notRun,
    interrupted: reports.some(({ interrupted }) => interrupted),
    messages: [
      ...reports.flatMap(({ messages }) => messages),
      ...faults.map((text) => ({ level: 'error', text }) as const),
    ],
    durationMs: reports.reduce((sum, { durationMs }) => sum + durationMs, 0),
    logsDirOption: reports[0]?.logsDirOption,
    deviceArguments: reports[0]?.deviceArguments,
  };
  return { suite, faults };
}
