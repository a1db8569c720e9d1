// Explains an expectation that lacks the buffers which gst-validate cannot see.
import type { MissedBuffers } from '../../flow/flow-recorder.js';
import type { Finding } from '../explanation.js';
import { counted } from './wording.js';

const causes: Record<MissedBuffers['cause'], string> = {
  pulled: 'this sink pad pulls them',
  'replaced-chain': "the element replaces this pad's chain function while it runs",
};

export function missedBuffersFinding({ count, cause }: MissedBuffers, line: number): Finding {
  const message =
    `the expectation lacks ${counted(count, 'buffer')} that gst-validate and older versions of validateflow miss, because ${causes[cause]}; ` +
    'to check them from now on, accept the fuller log with "validateflow accept"';
  return { kind: 'newly-logged', message, line };
}
