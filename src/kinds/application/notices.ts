// What the tap says about the program that it is in. native/tap/pipelines.c writes it.
import { plainField, splitStructure } from '../../flow/serialized-structure.js';
import { remember, type Description } from '../../gst/descriptions.js';
import { Element } from '../../gst/element.js';
import { recordText } from '../../host/records.js';
import type { TestProcess } from '../../host/test-process.js';

/** All but `checkpoint` hold the program's thread until their promise settles. */
export interface NoticeListener {
  /** The process has started GStreamer. */
  joined(): Promise<void>;
  checkpoint(text: string | undefined): void;
  /** It is about to leave the NULL state. `isByTest` is true where an action asked for the change. */
  starting(pipeline: Element, isByTest: boolean): void | Promise<void>;
  /** It is about to go down to READY or NULL. */
  stopping(pipeline: Element, isByTest: boolean): void | Promise<void>;
  /** It is back in the NULL state. */
  stopped(pipeline: Element, isByTest: boolean): void | Promise<void>;
}

type Notice =
  | { event: 'joined' }
  | { event: 'checkpoint'; text: string | null; structure: string }
  | { event: 'starting' | 'stopping' | 'stopped'; pipeline: Description; isByTest: boolean };

/** A `text` that is not a string, such as a number, counts as GStreamer prints it. */
function textOf({ text, structure }: Notice & { event: 'checkpoint' }): string | undefined {
  return text ?? plainField(splitStructure(structure), 'text');
}

/** The tap writes to the first receiver, so this must come before any other. */
export function watchNotices(process: TestProcess, listener: NoticeListener): void {
  process.addReceiver((batch, at) => {
    const notice = JSON.parse(recordText(batch, at)) as Notice;
    if (notice.event === 'joined') return listener.joined();
    if (notice.event === 'checkpoint') return listener.checkpoint(textOf(notice));
    return listener[notice.event](Element.of(remember(notice.pipeline)), notice.isByTest);
  });
}
