// Reads a test or a scenario without running it.
import { checksumKind } from '../flow/options.js';
import type { ActionDefinition } from '../scenario/define-action.js';
import { problemOf, type Problem } from '../scenario/validate.js';
import type { Message } from './outcome.js';
import { inspectScenario } from './plan/inspect.js';
import { TestFiles } from './plan/test-files.js';
import { planTest, type PlanOptions, type TestPlan } from './plan/test-plan.js';
import { baseVariables, setSinkVariables } from './plan/variables.js';

const pinnedFields = {
  videotestsrc: ['format', 'width', 'height'],
  audiotestsrc: ['format', 'rate', 'channels'],
};

/** The default formats of test sources change between releases of GStreamer, and every checksum with them. */
function unpinnedSources({ pipeline, flows }: TestPlan): Problem[] {
  const checksummed = flows.find(({ options }) => !['none', 'as-id'].includes(checksumKind(options)));
  if (!checksummed) return [];
  const sources = [...pipeline.matchAll(/(?<![\w=-])(video|audio)testsrc\b/g)];
  return sources.flatMap(({ 0: source, index }, position) => {
    const downstream = pipeline.slice(index, sources[position + 1]?.index);
    const open = pinnedFields[source as keyof typeof pinnedFields].filter(
      (field) => !new RegExp(`,\\s*${field}\\s*=`).test(downstream),
    );
    if (open.length === 0) return [];
    const text = `The content of ${source} is checksummed, but no caps pin its ${open.join(', ')}. Defaults change between GStreamer releases: add a caps filter after it.`;
    return { level: 'warning', text, location: checksummed.location };
  });
}

function problemsOf(
  file: string,
  definitions: ReadonlyMap<string, ActionDefinition>,
  options: PlanOptions,
): Problem[] {
  if (!file.endsWith('.scenario')) {
    const plan = planTest({ file }, options);
    return [...inspectScenario(plan, definitions), ...unpinnedSources(plan)];
  }
  const files = new TestFiles(baseVariables(options.logsDir));
  setSinkVariables(files.variables, 'timed');
  const { meta, actions } = files.script(file);
  return inspectScenario(
    {
      metas: meta ? [files.variables.resolve(meta)] : [],
      core: [],
      flows: [],
      actions: [...actions],
      variables: files.variables.entries(),
    },
    definitions,
  );
}

export function checkFile(
  file: string,
  definitions: ReadonlyMap<string, ActionDefinition>,
  options: PlanOptions,
): Message[] {
  let problems: Problem[];
  try {
    problems = problemsOf(file, definitions, options);
  } catch (error) {
    problems = [problemOf(error)];
  }
  return problems.map(({ level, text, location = { file, line: 1 } }) => ({
    level: level === 'warning' ? level : 'error',
    text,
    location,
  }));
}
