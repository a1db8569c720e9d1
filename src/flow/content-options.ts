// What the options about pictures, sound and tolerance imply, and which of them go together.
import { InputError } from '../support/input-error.js';
import { checksumKind, type FlowOptions } from './options.js';

export function hasMediaLimit({ minPsnr, minSsim, minSnr }: FlowOptions): boolean {
  return (minPsnr ?? minSsim ?? minSnr) !== undefined;
}

/** A limit implies `reference-media`. */
export function keepsMedia(options: FlowOptions): boolean {
  return options.referenceMedia ?? hasMediaLimit(options);
}

/** Whether a run may differ from its expectation and still match. */
export function isTolerant(options: FlowOptions): boolean {
  return options.timeTolerance !== undefined || hasMediaLimit(options);
}

/** Refuses an option that would have no effect. */
export function rejectIdleContentOptions(options: FlowOptions): void {
  const checksum = checksumKind(options);
  const refuse = (isIdle: boolean, text: string): void => {
    if (isIdle) throw new InputError(text);
  };
  refuse(
    options.referenceMedia === false && hasMediaLimit(options),
    'min-psnr, min-ssim and min-snr compare with reference media, but reference-media is false. Remove one of them.',
  );
  refuse(
    options.referenceEvery !== undefined && !keepsMedia(options),
    'reference-every chooses frames for reference media, but none are kept. Add reference-media=true.',
  );
  refuse(
    options.checksumContent === 'visible' &&
      checksum === 'none' &&
      !options.streamChecksum &&
      !keepsMedia(options),
    'checksum-content=visible says what a checksum covers, but none is logged. Add buffers-checksum=md5.',
  );
  refuse(
    hasMediaLimit(options) && checksum.startsWith('raw-'),
    `With min-psnr, min-ssim or min-snr the content may differ, so buffers-checksum=${checksum} cannot be compared. Remove it.`,
  );
}
