// What an element's class promises about its output. On any other element the checks would raise false alarms.

export interface Role {
  readonly isBin: boolean;
  readonly isCodec: boolean;
  readonly isEncoder: boolean;
  readonly isDemuxer: boolean;
  readonly isSink: boolean;
  /** It passes on one stream as one stream, as a queue does. */
  readonly keepsEvents: boolean;
  readonly keepsSegments: boolean;
  /** The size and rate of a picture, or the rate and channels of sound. */
  readonly keepsFormat: boolean;
}

interface ClassifiedElement {
  /** Such as `Codec`, `Decoder` and `Video`. */
  readonly classification: readonly string[];
  readonly isBin: boolean;
  readonly isSink: boolean;
}

/** A bin promises nothing: the elements inside it are checked. */
export function roleOf({ classification, isBin, isSink }: ClassifiedElement): Role {
  const is = (...names: string[]): boolean => !isBin && names.some((name) => classification.includes(name));
  const keepsEvents = !isBin && !isSink && !is('Demuxer', 'Muxer', 'Payloader', 'Depayloader');
  const isCodec = keepsEvents && is('Decoder', 'Encoder');
  return {
    isBin,
    isCodec,
    isEncoder: is('Encoder'),
    isDemuxer: is('Demuxer'),
    isSink,
    keepsEvents,
    keepsSegments: isCodec || (keepsEvents && is('Parser', 'Converter')),
    keepsFormat: isCodec && !is('Converter'),
  };
}

/** Whether a source pad gets its data from this sink pad alone. */
export function feeds(sinkName: string, sourceName: string, sinkCount: number): boolean {
  const number = /^sink_(\d+)$/.exec(sinkName)?.[1];
  return number === undefined ? sinkCount === 1 : sourceName === `src_${number}`;
}
