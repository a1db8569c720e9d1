// What the kind hands to its actions.
import type { RunningScenario } from '../../scenario/running-scenario.js';
import type { ClipHistory } from './clip-history.js';
import type { Timeline } from './timeline.js';

export interface Session {
  readonly timeline: Timeline;
  readonly history: ClipHistory;
  readonly isRendering: boolean;
}

const sessions = (): Map<RunningScenario, Session> => new Map();

export function openSession(scenario: RunningScenario, session: Session): void {
  scenario.kept(sessions).set(scenario, session);
}

export function sessionOf(scenario: RunningScenario): Session {
  const session = scenario.kept(sessions).get(scenario);
  if (session) return session;
  throw new Error('A sub-pipeline has no timeline. Move this action to the main scenario.');
}
