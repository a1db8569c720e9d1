// A demuxer answers each buffer with what its outputs answered, combined.
import type { FlowReturn } from '../../flow/records.js';
import type { Report } from '../pad-check.js';

const failures = ['not-negotiated', 'error', 'not-supported', 'custom-error'];

/** For a buffer during which the demuxer has pushed. It may end, flush or fail for reasons of its own. */
export function checkCombinedFlow({ flow, outputs }: FlowReturn, report: Report): void {
  const flows = outputs.filter(({ isLinked }) => isLinked).map((output) => output.flow);
  const failure = flows.find((output) => failures.includes(output));
  if (flow === 'ok' && failure)
    report('buffer::wrong-flow-return', `It returned ok, though one of its source pads had got ${failure}.`);
  if (flow === 'not-linked' && flows.includes('ok'))
    report('buffer::wrong-flow-return', 'It returned not-linked, though one of its source pads takes data.');
}
