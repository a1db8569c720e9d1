// Names the logs of a wildcard so that each run gives the same names.
//
// A pad's own name does not always do. In playbin3, two elements are called `conv`, and a race decides whether
// `identity0` carries the video or the audio. Such logs are named by their stream instead: `identity@video:src`.
import type { EventRecord } from '../../flow/records.js';
import { plainField } from '../../flow/serialized-structure.js';
import type { Element } from '../../gst/element.js';

/** What a pad carries, as its first events tell. */
export class CarriedStream {
  private media: string | undefined;
  private id: string | undefined;

  /** Such as `video`. */
  get kind(): string {
    return this.media ?? 'data';
  }

  /** The stream's id without the part that depends on where its file is. */
  get track(): string {
    return this.id?.replace(/[0-9a-f]{32,}/g, '') ?? '';
  }

  see({ type, structure }: EventRecord): void {
    if (type === 'caps') this.media ??= /^[a-z]+/.exec(structure?.name ?? '')?.[0];
    else if (type === 'stream-start') this.id ??= plainField(structure, 'stream-id');
  }
}

export interface WildcardLog {
  readonly file: string;
  /** `element:pad`. */
  readonly padName: string;
  /** The same, without the numbers that were dealt out while threads ran. */
  readonly stem: string;
  readonly stream: CarriedStream;
}

/** `isNew` says which of the two appeared only once the pipeline ran. */
export function stemOf(element: Element, padName: string, isNew: { element: boolean; pad: boolean }): string {
  const plain = element.name.replace(/-?\d+$/, '');
  // GStreamer names an element after its factory or its type: `queue0`, `typefindelement0`.
  const isAutomatic = plain.startsWith(element.factoryName ?? 'bin');
  const pad = isAutomatic && isNew.pad ? padName.replace(/^(src|sink)_\d+$/, '$1') : padName;
  return `${isAutomatic && isNew.element ? plain : element.name}:${pad}`;
}

export function qualified(padName: string, qualifier: string | number): string {
  return padName.replace(/:(?=[^:]*$)/, `@${qualifier}:`);
}

/** The name of each log, by its file. `logs` are in the order in which their pads appeared. */
export function wildcardNames(logs: readonly WildcardLog[]): Map<string, string> {
  const names = new Map(logs.map(({ file, padName }) => [file, padName]));
  const isAmbiguous = (log: WildcardLog): boolean =>
    logs.some(
      (other) =>
        other !== log &&
        (other.padName === log.padName ||
          (other.stem === log.stem && log.stem !== log.padName && other.stem !== other.padName)),
    );
  const byTrack = (a: WildcardLog, b: WildcardLog): number =>
    Number(a.stream.track > b.stream.track) - Number(a.stream.track < b.stream.track);
  const taken = new Map<string, number>();
  for (const { file, stem, stream } of logs.filter(isAmbiguous).sort(byTrack)) {
    const key = `${stem} ${stream.kind}`;
    const count = (taken.get(key) ?? 0) + 1;
    taken.set(key, count);
    names.set(file, qualified(stem, `${stream.kind}${count > 1 ? count : ''}`));
  }
  return names;
}
