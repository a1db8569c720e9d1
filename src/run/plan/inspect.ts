// What is wrong with a scenario, as far as reading it can tell. `check` and every run start with this.
import type { TestKind } from '../../kinds/kind.js';
import { kinds } from '../../kinds/kinds.js';
import type { ActionDefinition } from '../../scenario/define-action.js';
import { descriptiveFields, metaFields, readSettings, testFields } from '../../scenario/settings.js';
import { problemOf, unknownField, validateActions, type Problem } from '../../scenario/validate.js';
import { nearestName } from '../../support/nearest-name.js';
import { findField, type Field, type Structure } from '../../syntax/structure.js';
import { Variables } from '../../syntax/variables.js';
import type { TestPlan } from './test-plan.js';

function problemsOfField(meta: Structure, field: Field, kindFields: readonly string[]): Problem[] {
  const { name, location } = field;
  if (testFields.includes(name) && !findField(meta, 'args') && !findField(meta, 'tool')) {
    const text = `${name} is ignored in a scenario, as in gst-validate. Move it to the meta of a test file.`;
    return [{ level: 'doubt', text, location }];
  }
  const known = [...metaFields, ...kindFields];
  // Launchers read these with either spelling, and nothing here depends on them.
  const dashed = (text: string): string => text.replaceAll('_', '-');
  if (known.includes(name) || descriptiveFields.map(dashed).includes(dashed(name))) return [];
  // gst-validate's own scenarios misspell some of the descriptive ones.
  const problem = unknownField(meta.name, field, known, (meant) => !descriptiveFields.includes(meant));
  const nearest = nearestName(name, known);
  // Launchers keep notes of their own in `meta`.
  if (nearest === undefined)
    return [{ level: 'warning', text: problem.text.replace(/Use one of.*/, 'It is ignored.'), location }];
  return [problem];
}

/** An action that this test does not know may be one of another kind. */
function namingOwner(problem: Problem): Problem {
  const { unknownAction } = problem;
  const owner = kinds.find(({ actions }) => actions?.some(({ name }) => name === unknownAction));
  if (!owner) return problem;
  const text = `The action "${unknownAction}" is only for tests of ${owner.tool}. Put tool=${owner.tool} in meta, or remove it.`;
  return { ...problem, text };
}

export function inspectScenario(
  { metas, core, actions, variables }: Pick<TestPlan, 'metas' | 'core' | 'actions' | 'variables'>,
  definitions: ReadonlyMap<string, ActionDefinition>,
  kind?: TestKind,
): Problem[] {
  const kindFields = (kind ? [kind] : kinds).flatMap((each) => each.metaFields ?? []);
  const problems = metas.flatMap((meta) =>
    meta.fields.flatMap((field) => problemsOfField(meta, field, kindFields)),
  );
  try {
    readSettings(metas, core);
  } catch (error) {
    problems.push(problemOf(error));
  }
  return [...problems, ...validateActions(actions, definitions, new Variables(variables)).map(namingOwner)];
}
