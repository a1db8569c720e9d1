// A scenario of a suite, and which files it fits.
import { statSync } from 'node:fs';
import path from 'node:path';
import type { Description } from '../../expectations/media-info/description.js';
import { asBoolean, asNumber, optional } from '../../syntax/field-values.js';
import type { Field, Structure } from '../../syntax/structure.js';
import { findScenario } from '../plan/scenario-files.js';
import { TestFiles } from '../plan/test-files.js';
import { needsClockSync } from '../plan/test-plan.js';
import { baseVariables, nameOf, setSinkVariables } from '../plan/variables.js';

export interface SuiteScenario {
  readonly name: string;
  readonly file: string;
  readonly isTimed: boolean;
  /** Why it cannot be played on a file, if there is a reason. */
  objection(media: Description): string | undefined;
}

export const countStreams = ({ streams }: Description, ...types: string[]): number =>
  streams.filter(({ type }) => types.includes(type)).length;

function readObjection(meta: Structure | undefined, seeks: boolean): SuiteScenario['objection'] {
  const setting = <T>(name: string, read: (field: Field) => T): T | undefined =>
    meta && (optional(meta, name, read) ?? optional(meta, name.replaceAll('-', '_'), read));
  const [needsSeeking, needsClock, needsLive] = ['seek', 'need-clock-sync', 'live-content-required'].map(
    (name) => setting(name, asBoolean),
  );
  const seconds = setting('min-media-duration', asNumber) ?? 0;
  const tracks = ['audio', 'video', 'subtitle'].map(
    (type) => [type, setting(`min-${type}-track`, asNumber) ?? 0] as const,
  );
  return (media) => {
    const [type, least] = tracks.find(([kind, count]) => countStreams(media, kind) < count) ?? [];
    const isStill = countStreams(media, 'audio', 'video') === 0;
    if (needsLive) return 'it needs a live stream';
    if ((needsSeeking ?? seeks) && (!media.isSeekable || isStill)) return 'it seeks';
    if (needsClock && isStill) return 'it needs a stream that takes time';
    // A duration of 0 is one that GStreamer could not tell.
    if ((media.duration > 0n || isStill) && Number(media.duration) / 1e9 < seconds)
      return `it needs a duration of ${seconds} s`;
    return type && `it needs ${least} or more ${type} tracks`;
  };
}

/** Looks in `folder` and its `scenarios`, and then where any scenario is looked for. */
export function readSuiteScenario(given: string, folder: string, logsDir: string): SuiteScenario {
  const near = [given, `${given}.scenario`, `scenarios/${given}.scenario`]
    .map((candidate) => path.resolve(folder, candidate))
    .find((candidate) => statSync(candidate, { throwIfNoEntry: false })?.isFile());
  const file = near ?? findScenario(given.includes('/') ? path.resolve(folder, given) : given);
  const files = new TestFiles(baseVariables(logsDir));
  setSinkVariables(files.variables, 'timed');
  const script = files.script(file);
  const seeks = script.actions.some(({ name }) => name === 'seek');
  const objection = readObjection(script.meta && files.variables.resolve(script.meta), seeks);
  return { name: nameOf(file), file, isTimed: needsClockSync(script), objection };
}
