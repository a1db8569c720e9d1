// From a test file, or a command line, to everything that a run needs. It is plain JSON, but for `sources`.
import path from 'node:path';
import { committed } from '../../expectations/generation.js';
import { actualFile, expectationFile, testLogsDir } from '../../expectations/locations.js';
import { temporaryFile } from '../../expectations/temporary-files.js';
import type { FlowConfig } from '../../flow/flow-config.js';
import { hasWildcard } from '../../flow/pad-pattern.js';
import { readExpectedIssue, type ExpectedIssue } from '../../issues/expected-issues.js';
import type { WrittenTest } from '../../kinds/kind.js';
import { kindOf } from '../../kinds/kinds.js';
import { displayPath } from '../../support/display-path.js';
import { asBoolean, asItems, asText, optional } from '../../syntax/field-values.js';
import { InputError, type Location } from '../../support/input-error.js';
import { findField, stringValue, type Structure, type Value } from '../../syntax/structure.js';
import { rankActions, sortConfigs, type Configs } from './configs.js';
import { listedStructures, TestFiles, type ScenarioText } from './test-files.js';
import { baseVariables, nameOf, setFileVariables, setSinkVariables } from './variables.js';

/** What a suite says about one of its tests. */
export interface SuiteEntry {
  /** Within the suite. */
  readonly name: string;
  readonly meta: Structure;
  /** Of the suite file. */
  readonly content: Uint8Array;
  readonly skipReason: string | undefined;
  /** In seconds, unless the caller gives a limit. */
  readonly timeout: number | undefined;
}

/** A test file, or else the `tool` and `args` that one would hold. */
export interface TestSource {
  readonly file?: string;
  /** Makes `file` a suite, and this one of its tests. */
  readonly inSuite?: SuiteEntry;
  readonly tool?: string;
  readonly args?: readonly string[];
  /** For a test with no file: what reports call it, and where the expectations of its flows are. */
  readonly name?: string;
  readonly expectationsDir?: string;
  /** As `--set-scenario` and `--set-configs` take them. */
  readonly scenario?: string;
  readonly configs?: string;
  /** Overrides every `actual-results-dir`. */
  readonly keepsToLogsDir?: boolean;
}

export interface PlannedFlow extends FlowConfig {
  readonly pad: string;
  readonly expectationsDir: string;
  readonly actualResultsDir: string;
}

export interface TestPlan extends Omit<Configs, 'flows'> {
  readonly tool: string;
  /** What the test's kind made of its `args`. */
  readonly setup: unknown;
  readonly argsLocation: Location | undefined;
  /** That of the test, then that of its scenario. */
  readonly metas: readonly Structure[];
  readonly variables: readonly [string, Value][];
  readonly flows: readonly PlannedFlow[];
  /** What a config with no pad says about generating. */
  readonly generate: boolean | undefined;
  readonly expectedIssues: readonly ExpectedIssue[];
  /** The test's own folder of expectations. */
  readonly expectationsDir: string;
  /** Of a media check: the stored description, and the temporary file for the new one. */
  readonly description?: { expectationFile: string; actualResultsDir: string; recording: string };
  readonly sources: ReadonlyMap<string, Uint8Array>;
}

export interface PlanOptions {
  readonly logsDir: string;
  readonly realSinks?: boolean;
}

export function needsClockSync({ meta, actions }: ScenarioText): boolean {
  const isTimed = ({ name }: Structure): boolean =>
    ['seek', 'pause', 'set-state', 'crank-clock'].includes(name);
  return (meta && optional(meta, 'need-clock-sync', asBoolean)) === true || actions.some(isTimed);
}

function writtenTest(
  { args = [] }: TestSource,
  file: string | undefined,
  meta: Structure | undefined,
): Omit<WrittenTest, 'hasRealSinks' | 'expectationsDir'> {
  if (file === undefined) {
    const location = { file: 'the command line', line: 1 };
    return {
      args: args.map((word) => ({ name: 'args', value: stringValue(word), location })),
      meta,
      location: undefined,
    };
  }
  const field = meta && findField(meta, 'args');
  return {
    args: field ? asItems(field) : [],
    meta,
    location: (field ?? meta)?.location ?? { file, line: 1 },
  };
}

/** The absolute path of a test file, with `#NAME` for a test of a suite. */
export function testPathOf({ file, inSuite }: TestSource): string | undefined {
  return file === undefined ? undefined : path.resolve(file) + (inSuite ? `#${inSuite.name}` : '');
}

/** What reports call a test. */
export function nameOfTest(source: TestSource): string {
  const testPath = testPathOf(source);
  return testPath === undefined ? (source.name ?? (source.args ?? []).join(' ')) : displayPath(testPath);
}

export function refuseSharedFiles(
  flows: readonly Pick<PlannedFlow, 'pad' | 'expectationsDir' | 'actualResultsDir' | 'location'>[],
): void {
  const owners = new Map<string, string>();
  for (const { pad, expectationsDir, actualResultsDir, location } of flows) {
    for (const file of [expectationFile(expectationsDir, pad), actualFile(actualResultsDir, pad)]) {
      // Some file systems ignore case, and a test must mean the same on all.
      const other = owners.get(file.toLowerCase());
      if (other !== undefined) {
        const fix = 'Remove one, or give it its own expectations-dir and actual-results-dir.';
        throw new InputError(`The flows of ${other} and ${pad} would both write ${file}. ${fix}`, location);
      }
      owners.set(file.toLowerCase(), pad);
    }
  }
}

function generateIn(configs: readonly Structure[]): boolean | undefined {
  return sortConfigs(configs).flows.findLast(({ pad }) => pad === undefined)?.generate;
}

function ownExpectationsDir(file: string | undefined): string {
  if (file === undefined) return process.cwd();
  if (/^\.+$/.test(nameOf(file)))
    throw new InputError(
      `${file} has only dots for a name, which would put its expectations outside its folder. Rename it.`,
    );
  return path.resolve(path.dirname(file), nameOf(file), 'flow-expectations');
}

export function planTest(source: TestSource, { logsDir, realSinks }: PlanOptions): TestPlan {
  const file = source.file === undefined ? undefined : path.resolve(source.file);
  const variables = baseVariables(logsDir);
  const files = new TestFiles(variables);
  if (file) setFileVariables(variables, 'test', file);
  const { inSuite } = source;
  const test = file && !inSuite ? files.script(file) : { meta: inSuite?.meta, actions: [] };
  setSinkVariables(variables, realSinks ? 'real' : needsClockSync(test) ? 'timed' : 'untimed');
  const meta = test.meta && variables.resolve(test.meta);
  const listed = (name: string): Structure[] => (meta && optional(meta, name, listedStructures)) ?? [];
  const kind = kindOf(meta ? optional(meta, 'tool', asText) : source.tool, meta?.location);
  const expectationsDir = source.expectationsDir ?? ownExpectationsDir(file);
  const written = { ...writtenTest(source, file, meta), expectationsDir, hasRealSinks: realSinks ?? false };
  const args = kind.read(written);

  const { GST_VALIDATE_SCENARIO, GST_VALIDATE_CONFIG, GST_VALIDATE_OVERRIDE } = process.env;
  const scenarioList =
    source.scenario ?? args.scenario ?? (meta && optional(meta, 'scenario', asText)) ?? GST_VALIDATE_SCENARIO;
  const scenario = scenarioList ? files.scenarios(scenarioList, meta?.location) : undefined;
  if (scenario?.meta && test.actions.length > 0) {
    throw new InputError(
      `This test has actions of its own, so it cannot also run the scenario ${scenarioList}. Use one or the other.`,
      test.actions[0]?.location,
    );
  }
  const scenarioMeta = scenario?.meta && variables.resolve(scenario.meta);
  const { setup, lastActions = [] } = scenarioMeta ? kind.read({ ...written, scenarioMeta }) : args;
  const inside = [...listed('configs'), ...listed('overrides'), ...files.configs(args.configs, 'args')];
  const outside = [
    ...files.configs(source.configs, '--set-configs'),
    ...files.configs(GST_VALIDATE_CONFIG, 'GST_VALIDATE_CONFIG'),
    ...files.configs(GST_VALIDATE_OVERRIDE, 'GST_VALIDATE_OVERRIDE'),
  ];
  const configs = sortConfigs([...inside, ...outside]);

  const logsOfTest = testLogsDir(
    logsDir,
    inSuite?.name ?? (file ? nameOf(file) : 'pipeline'),
    testPathOf(source) ?? `${process.cwd()} ${nameOfTest(source)}`,
  );
  const flows = configs.flows.flatMap(({ pad, ...flow }, index) =>
    pad === undefined
      ? []
      : {
          ...flow,
          pad,
          expectationsDir: path.resolve(flow.expectationsDir ?? expectationsDir),
          actualResultsDir: source.keepsToLogsDir
            ? path.join(logsOfTest, String(index))
            : path.resolve(flow.actualResultsDir ?? logsOfTest),
        },
  );
  refuseSharedFiles(flows.filter(({ pad }) => !hasWildcard(pad)));
  return {
    ...configs,
    severityChanges: [...(kind.severityChanges ?? []), ...configs.severityChanges],
    tool: kind.tool,
    setup,
    argsLocation: written.location,
    metas: [meta ?? [], scenarioMeta ?? []].flat(),
    actions: [
      ...rankActions(listed('features-rank')),
      ...configs.actions,
      ...(scenario?.actions ?? []),
      ...test.actions,
      ...lastActions,
    ],
    variables: variables.entries(),
    flows,
    generate: generateIn(outside) ?? committed(generateIn(inside)),
    expectedIssues: listed('expected-issues').map(readExpectedIssue),
    expectationsDir,
    ...(args.descriptionFile && {
      description: {
        expectationFile: args.descriptionFile,
        actualResultsDir: logsOfTest,
        recording: temporaryFile(logsOfTest),
      },
    }),
    sources: file && inSuite ? new Map([[file, inSuite.content], ...files.contents]) : files.contents,
  };
}
