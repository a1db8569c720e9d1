// What `-l`, `-t` and `--print-issue-types` print.
import { issueTypes, undetectedIssueIds } from '../src/issues/issue-types.js';
import { listScenarios } from '../src/run/plan/scenario-files.js';
import { TestFiles } from '../src/run/plan/test-files.js';
import { baseVariables } from '../src/run/plan/variables.js';
import type { ActionDefinition } from '../src/scenario/define-action.js';
import { describeAction, describeParameters } from '../src/scenario/describe-action.js';
import { commonParameters } from '../src/scenario/parameters.js';
import { InputError, messageOf } from '../src/support/input-error.js';
import { suggestName } from '../src/support/nearest-name.js';
import { writeValue } from '../src/syntax/write-structure.js';

/** In the key file format that gst-validate prints. */
export function scenarioListing(): string {
  const sections = [...listScenarios()].map(([name, file]) => {
    try {
      const fields = new TestFiles(baseVariables('.')).script(file).meta?.fields ?? [];
      return [
        `[${name}]`,
        `path=${file}`,
        ...fields.map((field) => `${field.name}=${writeValue(field.value)}`),
      ].join('\n');
    } catch (error) {
      return `[${name}]\npath=${file}\n# ${messageOf(error)}`;
    }
  });
  return sections.join('\n\n');
}

export function actionListing(
  definitions: ReadonlyMap<string, ActionDefinition>,
  names: readonly string[],
): string {
  const chosen = (names.length === 0 || names.includes('all') ? [...definitions.keys()].sort() : names).map(
    (name) => {
      const definition = definitions.get(name);
      if (definition) return describeAction(definition);
      throw new InputError(`Unknown action "${name}". ${suggestName(name, definitions.keys())}`);
    },
  );
  return [...chosen, '### Every action takes', describeParameters(commonParameters).join('\n')].join('\n\n');
}

export function issueListing(): string {
  const detected = Object.entries(issueTypes).map(
    ([id, [level, summary]]) => `${id} (${level})\n  ${summary}`,
  );
  return [
    ...detected.sort(),
    '',
    'Known from gst-validate, but not detected:',
    ...undetectedIssueIds.map((id) => `  ${id}`),
  ].join('\n');
}
