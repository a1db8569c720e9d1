// The help for an action, which is also its page in the docs.
import type { ActionDefinition, ActionParameters } from './define-action.js';

const shownTypes: Partial<Record<string, string>> = { unresolved: 'value', offset: 'time' };

export function describeParameters(parameters: ActionParameters): string[] {
  return Object.entries(parameters).map(([name, { type, required, description }]) => {
    const kind =
      typeof type === 'string' ? (shownTypes[type] ?? type) : 'name' in type ? type.name : type.join(' | ');
    return `- \`${name}\` (${kind}${required ? ', required' : ''}): ${description}`;
  });
}

/** As Markdown, which reads well enough on a terminal. */
export function describeAction({
  name,
  description,
  parameters = {},
  otherFields,
}: ActionDefinition): string {
  const list = [
    ...describeParameters(parameters),
    ...(otherFields ? [`- Other fields: ${otherFields}`] : []),
  ];
  return [`### ${name}`, description, list.join('\n')].filter(Boolean).join('\n\n');
}
