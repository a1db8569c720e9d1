// Every kind of test.
import type { ActionDefinition } from '../scenario/define-action.js';
import { InputError, type Location } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import type { TestKind } from './kind.js';
import { mediaCheckKind } from './media-check/media-check-kind.js';
import { pipelineKind } from './pipeline/pipeline-kind.js';
import { transcodeKind } from './transcode/transcode-kind.js';

/** The first is that of a test that names no `tool`. */
export const kinds: readonly TestKind[] = [pipelineKind, transcodeKind, mediaCheckKind];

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

/** What a test of `kind` may use. Without one, as for a scenario file, the actions of every kind. */
export function actionsFor(kind: TestKind | undefined, common: Definitions): Definitions {
  const shared = kinds.flatMap(({ sharedActions }) => byName(sharedActions));
  if (kind) return new Map([...shared, ...common, ...byName(kind.actions)]);
  return new Map([...shared, ...kinds.flatMap(({ actions }) => byName(actions)), ...common]);
}
