// Holds an action back until its `playback-time` or its `on-message`.
import { formatTime } from '../flow/time.js';
import type { BusMessage } from '../gst/message.js';
import type { Structure } from '../syntax/structure.js';
import type { RunningScenario } from './running-scenario.js';

async function hasReached({ pipeline }: RunningScenario, time: bigint): Promise<boolean> {
  if (!pipeline.isRunning) return true;
  const [position, rate = 1] = await Promise.all([pipeline.position(), pipeline.rate()]);
  if (position === undefined) return time === 0n && rate > 0;
  return rate > 0 ? position >= time : position <= time;
}

export async function awaitTrigger(
  scenario: RunningScenario,
  action: Structure,
  time: bigint | undefined,
  messageType: string | undefined,
): Promise<void> {
  const { inbox, settings, issues } = scenario;
  const triggers = [
    time !== undefined && `playback-time ${formatTime(time)}`,
    messageType && `the message ${messageType}`,
  ];
  scenario.setActivity(
    `waiting for ${triggers.filter(Boolean).join(' or ')}, to run ${action.name}`,
    action.location,
  );
  const accepts = ({ type }: BusMessage): boolean => type === messageType;
  if (time === undefined) {
    await inbox.until(() => false, accepts);
    return;
  }
  // GStreamer has no event for "the position has reached", so it has to be asked.
  while (!(await hasReached(scenario, time))) {
    let isDue = false;
    const timer = setTimeout(() => ((isDue = true), inbox.wake()), settings.pollInterval);
    if (await inbox.until(() => isDue || inbox.isAtEos, accepts).finally(() => clearTimeout(timer))) return;
    if (!inbox.isAtEos || (await hasReached(scenario, time))) continue;
    if (action.name === 'stop' || action.name === 'eos') return;
    const details = `The stream ended before playback-time ${formatTime(time)}, so ${action.name} ran at EOS.`;
    return issues.report('scenario::action-ended-early', {
      detectedOn: action.name,
      details,
      location: action.location,
    });
  }
}
