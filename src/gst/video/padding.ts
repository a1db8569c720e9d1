// Notices raw video whose buffers hold more than its pictures, since that is what most often unsettles a checksum.
import type { FlowRecorder } from '../../flow/flow-recorder.js';
import { checksumKind } from '../../flow/options.js';
import type { BufferRecord, EventRecord, SerializedStructure } from '../../flow/records.js';
import { plainField } from '../../flow/serialized-structure.js';
import { ProcessGone } from '../../host/test-process.js';
import { InputError } from '../../support/input-error.js';
import { isRaw, VideoInfo } from './video-info.js';

const usualBytesPerPixel = [1, 1.5, 2, 3, 4];

/** Only the first buffer after each caps is looked at. */
class PaddingCheck {
  private caps: SerializedStructure | undefined;

  constructor(private readonly onPadding: () => void) {}

  event({ type, structure }: EventRecord): void {
    if (type === 'caps') this.caps = isRaw('video', structure) ? structure : undefined;
  }

  buffer({ size = 0, metas }: BufferRecord): void {
    const { caps } = this;
    if (!caps) return;
    this.caps = undefined;
    const pixels = Number(plainField(caps, 'width')) * Number(plainField(caps, 'height'));
    // This spares most tests the calls below.
    if (!metas.includes('GstVideoMeta') && usualBytesPerPixel.includes(size / pixels)) return;
    try {
      if (size > (new VideoInfo(caps).visibleSize ?? Infinity)) this.onPadding();
    } catch (error) {
      // It is only for a hint.
      if (!(error instanceof ProcessGone || error instanceof InputError)) throw error;
    }
  }
}

/** Undefined for a flow whose log does not depend on padding. */
export function paddingCheckFor({ options, summary }: FlowRecorder): PaddingCheck | undefined {
  const isHashed = checksumKind(options) !== 'none' || Boolean(options.streamChecksum);
  if (!isHashed || options.checksumContent === 'visible') return undefined;
  return new PaddingCheck(() => (summary.hasPadding = true));
}
