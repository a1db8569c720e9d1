// What can be told about a list of actions without running it.
import { asStructures, optional } from '../syntax/field-values.js';
import { isIntegerType } from '../syntax/scalar-types.js';
import { findField, type Field, type Structure, type Value } from '../syntax/structure.js';
import { writeStructure, writeValue } from '../syntax/write-structure.js';

/** The actions, and those inside each `foreach`. */
export function withLoopBodies(actions: readonly Structure[]): Structure[] {
  return actions.flatMap((action) => [
    action,
    ...(action.name === 'foreach' ? withLoopBodies(optional(action, 'actions', asStructures) ?? []) : []),
  ]);
}

export function usesTestClock(actions: readonly Structure[]): boolean {
  return withLoopBodies(actions).some(
    (action) => action.name === 'crank-clock' || findField(action, 'on-clock'),
  );
}

/**
 * Whether an action could wait for `state-changed` or `stream-status`. Actions nest, and may be written in variables,
 * so this searches their text. A sub-pipeline may bring actions from another file.
 */
export function mayAwaitRoutineMessages(actions: readonly Structure[], variables: readonly Value[]): boolean {
  const hints = /state-changed|stream-status|create-sub-pipeline|(on.message|message.type)[^,;]*\$\(/;
  return [...actions.map(writeStructure), ...variables.map(writeValue)].some((text) => hints.test(text));
}

const isPlaybackTime = (name: string): boolean => name === 'playback-time' || name === 'playback_time';

/** gst-validate ignores a playback-time that is written as a whole number, and tests rely on that. */
export function isIgnoredPlaybackTime({ name, value }: Field): boolean {
  return isPlaybackTime(name) && value.kind === 'scalar' && isIntegerType(value.type);
}

export function hasTrigger(action: Structure): boolean {
  return action.fields.some(
    (field) => field.name === 'on-message' || (isPlaybackTime(field.name) && !isIgnoredPlaybackTime(field)),
  );
}

/** In gst-validate only a plain number of seconds keeps a later set-property in its turn, and stored logs show that. */
export function hasFixedTime(action: Structure): boolean {
  return action.fields.some(
    ({ name, value }) => isPlaybackTime(name) && value.kind === 'scalar' && value.type === 'double',
  );
}
