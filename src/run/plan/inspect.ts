// What is wrong with a scenario, as far as reading it can tell. `check` and every run start with this.
import type { ActionDefinition } from '../../scenario/define-action.js';
import { metaFields, readSettings } from '../../scenario/settings.js';
import { problemOf, unknownField, validateActions, type Problem } from '../../scenario/validate.js';
import { Variables } from '../../syntax/variables.js';
import type { TestPlan } from './test-plan.js';

export function inspectScenario(
  { metas, core, actions, variables }: Pick<TestPlan, 'metas' | 'core' | 'actions' | 'variables'>,
  definitions: ReadonlyMap<string, ActionDefinition>,
): Problem[] {
  // Launchers keep notes of their own in `meta`.
  const problems = metas
    .flatMap(({ name, fields }) =>
      fields
        .filter((field) => !metaFields.includes(field.name))
        .map((field) => unknownField(name, field, metaFields)),
    )
    .map((problem): Problem =>
      problem.level === 'doubt'
        ? { ...problem, level: 'warning', text: problem.text.replace(/Use one of.*/, 'It is ignored.') }
        : problem,
    );
  try {
    readSettings([...metas, ...core]);
  } catch (error) {
    problems.push(problemOf(error));
  }
  return [...problems, ...validateActions(actions, definitions, new Variables(variables))];
}
