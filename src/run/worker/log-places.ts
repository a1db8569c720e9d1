// Orders logs along the pipeline, and finds what lies between them.
import { hasWildcard } from '../../flow/pad-pattern.js';
import type { Pad } from '../../gst/pad.js';
import type { LogPlace } from '../protocol.js';
import type { PadLog } from './pad-log.js';

/** Walks upstream from a log's pads, as far as the next logs. */
async function placeOf(log: PadLog, logs: readonly PadLog[]): Promise<LogPlace> {
  const [inputs, elements] = [new Set<string>(), new Set<string>()];
  const reached = new Set<Pad>(log.pads);
  for (const pad of reached) {
    const others = logs.filter((other) => other !== log && other.pads.includes(pad));
    if (others.length > 0 && !log.pads.includes(pad)) {
      for (const { file } of others) inputs.add(file);
      continue;
    }
    if (!pad.isReachable) continue;
    // A ghost pad and the pad inside it only pass data on.
    if (pad.isSource && !pad.is('GstProxyPad')) elements.add(pad.parent?.name ?? pad.name);
    for (const feeder of await pad.feeders()) reached.add(feeder);
  }
  return { file: log.file, inputs: [...inputs], elements: [...elements].reverse() };
}

/** A log whose pads are gone keeps its place in `earlier`. */
export async function placeLogs(
  allLogs: readonly PadLog[],
  earlier: readonly LogPlace[] = [],
): Promise<LogPlace[]> {
  const logs = allLogs.filter(({ pads }) => pads.length > 0);
  const places = new Map<string, LogPlace>();
  for (const log of logs)
    places.set(
      log.file,
      (logs.length > 1 || hasWildcard(log.flow.pad)) && log.pads.some((pad) => pad.isReachable)
        ? await placeOf(log, logs)
        : (earlier.find(({ file }) => file === log.file) ?? { file: log.file, inputs: [], elements: [] }),
    );
  const ordered: LogPlace[] = [];
  const add = (file: string): void => {
    const place = places.get(file);
    if (!place) return;
    places.delete(file);
    place.inputs.forEach(add);
    ordered.push(place);
  };
  for (const { file } of logs) add(file);
  return ordered;
}
