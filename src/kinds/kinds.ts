// Every kind of test.
import type { ActionDefinition } from '../scenario/define-action.js';
import { withLoopBodies } from '../scenario/script.js';
import { InputError, type Location } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import { findField, type Structure } from '../syntax/structure.js';
import { applicationKind } from './application/application-kind.js';
import type { TestKind } from './kind.js';
import { mediaCheckKind } from './media-check/media-check-kind.js';
import { pipelineKind } from './pipeline/pipeline-kind.js';
import { timelineKind } from './timeline/timeline-kind.js';
import { transcodeKind } from './transcode/transcode-kind.js';

/** The first is that of a test that names no `tool`. */
export const kinds: readonly TestKind[] = [
  pipelineKind,
  applicationKind,
  transcodeKind,
  mediaCheckKind,
  timelineKind,
];

export function kindOf(tool: string | undefined, location?: Location): TestKind {
  const name = tool?.replace(/-[\d.]+$/, '');
  const kind = kinds.find((candidate) => name === undefined || candidate.tool === name);
  if (kind) return kind;
  const tools = kinds.map((known) => known.tool);
  throw new InputError(
    `This test is for ${tool}, which validateflow does not know. ${suggestName(name ?? '', tools)}`,
    location,
  );
}

type Definitions = ReadonlyMap<string, ActionDefinition>;

const byName = (actions: readonly ActionDefinition[] = []): [string, ActionDefinition][] =>
  actions.map((action) => [action.name, action]);

/** The kind that a scenario file was written for, if its `meta` or its actions belong to one. */
export function kindOfScenario(
  meta: Structure | undefined,
  actions: readonly Structure[],
  common: Definitions,
): TestKind | undefined {
  const uncommon = new Set(withLoopBodies(actions).flatMap(({ name }) => (common.has(name) ? [] : name)));
  return kinds.find(
    (kind) =>
      kind.metaFields?.some((name) => meta && findField(meta, name)) ||
      kind.actions?.some(({ name }) => uncommon.has(name)),
  );
}

/** What a test of `kind` may use. Without one, as for a scenario file, the actions of every kind. */
export function actionsFor(kind: TestKind | undefined, common: Definitions): Definitions {
  const shared = kinds.flatMap(({ sharedActions }) => byName(sharedActions));
  if (kind) return new Map([...shared, ...common, ...byName(kind.actions)]);
  return new Map([...shared, ...kinds.flatMap(({ actions }) => byName(actions)), ...common]);
}
