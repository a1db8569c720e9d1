// One test of a suite, written as the `meta` that a test file would hold.
import path from 'node:path';
import { writeFlowOptions } from '../../flow/flow-config.js';
import { protect } from '../../syntax/protected-text.js';
import { stringValue, type Field, type Value } from '../../syntax/structure.js';
import type { TestSource } from '../plan/test-plan.js';
import type { SuiteFlow, SuiteSkip } from './define-suite.js';
import { ownFolderOf, type Suite } from './load-suite.js';
import type { SuiteScenario } from './suite-scenario.js';

export const mediaCheckTool = 'gst-validate-media-check';

export interface TestOutline {
  /** Within the suite. */
  readonly name: string;
  readonly tool?: string;
  /** Paths in them are protected. */
  readonly args: readonly string[];
  readonly scenario?: SuiteScenario;
  readonly flows?: readonly SuiteFlow[];
  /** In seconds, where the usual limit would be too short. */
  readonly timeout?: number;
}

/** `search` ignores where a global pattern last matched, and `test` does not. */
export function isSkippedBy({ match }: SuiteSkip, name: string): boolean {
  return typeof match === 'string' ? name.includes(match) : name.search(match) >= 0;
}

function flowConfig({ pad, ...options }: SuiteFlow): string {
  return ['validateflow', `pad=${JSON.stringify(pad)}`, ...writeFlowOptions(options)].join(', ');
}

export function testOf(
  suite: Suite,
  { name, tool, args, scenario, flows = [], timeout }: TestOutline,
): TestSource {
  const { file, content, location, configs = [], skip = [] } = suite;
  const list = (texts: readonly string[]): Value => ({ kind: 'list', items: texts.map(stringValue) });
  const values = {
    tool: tool === undefined ? undefined : stringValue(tool),
    args: list(args),
    configs: list([...configs, ...flows.map(flowConfig)]),
    // Empty where there is none, so that GST_VALIDATE_SCENARIO cannot change what the name says.
    scenario: stringValue(protect(scenario?.file ?? '')),
    'need-clock-sync': scenario?.isTimed ? stringValue('true') : undefined,
  };
  const fields = Object.entries(values).flatMap(([field, value]): Field[] =>
    value ? [{ name: field, value, location }] : [],
  );
  const skipReason = skip.find((entry) => isSkippedBy(entry, name))?.reason;
  return {
    file,
    expectationsDir: path.join(ownFolderOf(file), name),
    inSuite: { name, meta: { name: 'meta', fields, location }, content, skipReason, timeout },
  };
}
