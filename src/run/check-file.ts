// Reads a test or a scenario without running it.
import { filterFaults } from '../flow/filter-faults.js';
import { actionsFor, kindOf, kindOfScenario } from '../kinds/kinds.js';
import type { ActionDefinition } from '../scenario/define-action.js';
import { problemOf, type Problem } from '../scenario/validate.js';
import type { Message } from './outcome.js';
import { inspectScenario } from './plan/inspect.js';
import { TestFiles } from './plan/test-files.js';
import {
  planTest,
  type PlannedFlow,
  type PlanOptions,
  type SuiteEntry,
  type TestSource,
} from './plan/test-plan.js';
import { baseVariables, setSinkVariables } from './plan/variables.js';

function problemsOfFilters({ options, location }: PlannedFlow): Problem[] {
  return filterFaults(options).map(({ text, isCertain }) => ({
    level: isCertain ? 'doubt' : 'warning',
    text,
    location,
  }));
}

function problemsOf(
  test: TestSource & { readonly file: string },
  definitions: ReadonlyMap<string, ActionDefinition>,
  options: PlanOptions,
): Problem[] {
  const { file } = test;
  if (!file.endsWith('.scenario')) {
    const plan = planTest(test, options);
    const kind = kindOf(plan.tool);
    return [
      ...inspectScenario(plan, actionsFor(kind, definitions), kind),
      ...plan.flows.flatMap(problemsOfFilters),
      ...(kind.inspect?.(plan.setup, plan.flows) ?? []),
    ];
  }
  const files = new TestFiles(baseVariables(options.logsDir));
  setSinkVariables(files.variables, 'timed');
  const { meta, actions } = files.script(file);
  return inspectScenario(
    {
      metas: meta ? [files.variables.resolve(meta)] : [],
      core: [],
      actions: [...actions],
      variables: files.variables.entries(),
    },
    actionsFor(kindOfScenario(meta, actions, definitions), definitions),
  );
}

export function checkFile(
  file: string,
  definitions: ReadonlyMap<string, ActionDefinition>,
  options: PlanOptions,
  inSuite?: SuiteEntry,
): Message[] {
  let problems: Problem[];
  try {
    problems = problemsOf({ file, inSuite }, definitions, options);
  } catch (error) {
    problems = [problemOf(error)];
  }
  return problems.map(({ level, text, location = { file, line: 1 } }) => ({
    level: level === 'warning' ? level : 'error',
    text,
    location,
  }));
}
