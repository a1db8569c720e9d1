// Finds where the end of a stream got lost. A pad remembers that EOS has passed it, so this needs no tap.
import { describe, describeTree } from './descriptions.js';
import { Element } from './element.js';
import { constants } from './layouts.js';

/** A queue that holds EOS is not to blame: it is waiting for a later element to take its data. */
const queues = ['queue', 'queue2', 'multiqueue'];

/** The elements that have had EOS on every input, and passed it to no output. */
export function elementsThatSwallowedEos(pipeline: Element): Element[] {
  return describeTree(pipeline.address).flatMap(({ element: address, pads }) => {
    const element = Element.of(address);
    const endings = (isSource: boolean): boolean[] =>
      pads
        .map(describe)
        .filter((pad) => pad.isSource === isSource)
        .map(({ flags = 0 }) => (flags & constants.GST_PAD_FLAG_EOS) !== 0);
    const [inputs, outputs] = [endings(false), endings(true)];
    const hasSwallowed =
      inputs.length > 0 && outputs.length > 0 && !inputs.includes(false) && !outputs.includes(true);
    return hasSwallowed && !element.isBin && !queues.includes(element.factoryName ?? '') ? element : [];
  });
}
