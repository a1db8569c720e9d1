// An action on the timeline of the test, or on that of a saved project.
import {
  defineAction,
  type ActionArguments,
  type ActionContext,
  type ActionDefinition,
  type ActionParameters,
} from '../../../scenario/define-action.js';
import { asUri } from '../locations.js';
import { newTimeline, saveTimeline } from '../projects.js';
import { sessionOf } from '../session.js';
import type { Timeline } from '../timeline.js';

const projectUri = {
  type: 'string',
  description: "A saved project to work on, in place of the test's timeline. A change is saved to it.",
} as const;

export const elementName = {
  type: 'string',
  required: true,
  description: 'The clip, group, source or effect.',
} as const;

interface TimelineAction<Parameters extends ActionParameters> extends Omit<
  ActionDefinition<Parameters>,
  'run'
> {
  readonly changesNothing?: boolean;
  run(args: ActionArguments<Parameters>, timeline: Timeline, context: ActionContext): Promise<unknown>;
}

export function timelineAction<const Parameters extends ActionParameters>(
  action: TimelineAction<Parameters>,
): ActionDefinition {
  const { name, description, otherFields, changesNothing } = action;
  return defineAction<ActionParameters>({
    name,
    description,
    otherFields,
    parameters: { ...action.parameters, 'project-uri': projectUri },
    verify: (has) => action.verify?.(has),
    async run(written, context) {
      const [args, project] = [written as ActionArguments<Parameters>, written['project-uri']];
      if (typeof project === 'string') {
        const saved = await context.scenario.inbox.besides(newTimeline(asUri(project)));
        await action.run(args, saved, context);
        if (!changesNothing) await saveTimeline(saved, asUri(project));
        return;
      }
      const { timeline, history } = sessionOf(context.scenario);
      if (!changesNothing) await history.remember();
      await action.run(args, timeline, context);
    },
  });
}
