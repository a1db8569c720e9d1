import { bufferFlagNames } from '../flow/options.js';
import { constants } from './layouts.js';

/** `last` lies apart from the others, on the bit that marks interlaced video. gst-validate logs it so too. */
export function bufferFlagBit(name: string): number {
  if (name === 'last') return constants.GST_BUFFER_FLAG_LAST;
  return constants.GST_BUFFER_FLAG_LIVE << bufferFlagNames.indexOf(name);
}
