// The elements and pads that a pipeline gains, as native/tap/growth.c tells of them.
import { recordText, recordValue } from '../../host/records.js';
import { currentProcess, perProcess } from '../../host/test-process.js';
import { declare, type Pointer } from '../declare.js';
import { isDescribed, remember, type Description } from '../descriptions.js';
import { tapConstants } from './record-layout.js';

const native = declare('tap', {
  vf_await_growth: ['void', 'bytes', 'size'],
  vf_follow_growth: ['void', 'uint', 'pointer'],
});

/**
 * The elements that Node must see, with each of their pads, before data can pass them. Holding a thread for that is
 * slow, and a timeline adds hundreds of elements. Node hears of the others too, but later.
 */
export type Interest =
  | 'all'
  | 'sinks'
  | { readonly factory: string }
  /** This text occurs in `element:pad`. */
  | { readonly namePart: string };

export interface GrowthWatcher {
  /** `pads` are all those of a new element, or the one that an element has gained. */
  added(element: Pointer, pads: readonly Pointer[]): void | Promise<void>;
  /** A sink pad refused caps, or found none that fit the filter of a caps query. */
  refused(pad: Pointer, caps: string, isCapsQuery: boolean): void;
}

/** The tap looks for it in the label `[factory][sink]element:pad`. */
function labelPart(interest: Interest): string {
  if (typeof interest === 'string') return interest === 'all' ? '' : '[sink]';
  return 'factory' in interest ? `[${interest.factory}]` : interest.namePart;
}

const awaited = perProcess(() => new Set<{ readonly part: string }>());

function sendAwaited(): void {
  const parts = new Set([...awaited()].map(({ part }) => `${part}\0`));
  const bytes = Buffer.from([...parts].join(''));
  native.vf_await_growth(bytes, bytes.length);
}

/** For every pipeline of the process. Returns the function that takes it back. */
export function awaitGrowth(interest: Interest): () => void {
  const entry = { part: labelPart(interest) };
  awaited().add(entry);
  sendAwaited();
  return () => void (awaited().delete(entry) && sendAwaited());
}

export function followGrowth(pipeline: Pointer, watcher: GrowthWatcher): void {
  const receiver = currentProcess().addReceiver((batch, at, kind) => {
    if (kind === tapConstants.VF_RECORD_GROWTH) {
      const written = JSON.parse(recordText(batch, at)) as { element: Description; pads: Description[] };
      return watcher.added(remember(written.element), written.pads.map(remember));
    }
    const pad = recordValue(batch, at);
    const isCapsQuery = kind === tapConstants.VF_RECORD_NO_CAPS;
    if (isDescribed(pad)) watcher.refused(pad, recordText(batch, at), isCapsQuery);
  });
  native.vf_follow_growth(receiver, pipeline);
}
