// A codec changes neither the size and rate of a picture, nor the rate and channels of sound.
import type { SerializedStructure } from '../../flow/records.js';
import { plainField } from '../../flow/serialized-structure.js';
import type { Report } from '../pad-check.js';

/** The fields of these caps that are the same on both sides of a codec. */
export function keptFields({ name }: SerializedStructure): readonly string[] {
  if (name.startsWith('audio/')) return ['rate', 'channels'];
  const isVideo = name.startsWith('video/') && name !== 'video/quicktime';
  return isVideo ? ['width', 'height', 'framerate', 'pixel-aspect-ratio'] : [];
}

/** Whether a codec may rightly put out another value of this field than it was given. */
function mayChange(input: SerializedStructure, field: string, from: string, to: string | undefined): boolean {
  // This stands for a rate that is unknown, or varies.
  if (field === 'framerate') return from === '0/1';
  // HE-AAC is announced with half of its rate, and in mono, so that older decoders can play it.
  const isAac = input.name === 'audio/mpeg' && plainField(input, 'mpegversion') !== '1';
  return isAac && Number(to) === 2 * Number(from);
}

function changedFields(input: SerializedStructure, output: SerializedStructure): string[] {
  return keptFields(input).filter((field) => {
    const [from, to] = [plainField(input, field), plainField(output, field)];
    return from !== undefined && from !== to && !mayChange(input, field, from, to);
  });
}

export class CodecCapsCheck {
  /** The caps of the data that may be inside the codec, oldest first. */
  private inputs: SerializedStructure[] = [];
  /** Otherwise the output's caps change because the stream itself says so. */
  private hasNewInput = false;

  constructor(private readonly report: Report) {}

  received(caps: SerializedStructure): void {
    this.inputs = [...this.inputs.slice(-8), caps];
    this.hasNewInput = true;
  }

  pushed(output: SerializedStructure): void {
    if (!this.hasNewInput) return;
    const input = this.inputs.at(-1)!;
    const index = this.inputs.findLastIndex((caps) => changedFields(caps, output).length === 0);
    this.inputs = this.inputs.slice(index);
    this.hasNewInput = this.inputs.length > 1;
    if (index >= 0) return;
    for (const field of changedFields(input, output)) {
      const [from, to] = [plainField(input, field), plainField(output, field)];
      const received = `It received ${input.name} with ${field}=${from}, and pushed ${output.name}`;
      if (to === undefined) this.report('caps::expected-field-not-found', `${received} with no ${field}.`);
      else this.report('caps::field-unexpected-value', `${received} with ${field}=${to}.`);
    }
  }
}
