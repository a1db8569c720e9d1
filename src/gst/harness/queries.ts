// Queries at a loose pad: those that it asks the element, and those that the element asks it.
import { recordValue } from '../../host/records.js';
import { currentProcess, isHeld } from '../../host/test-process.js';
import { declare, type Pointer } from '../declare.js';
import { c } from '../functions.js';
import { constants } from '../layouts.js';
import { native } from './functions.js';
import { queryForms, type QueryForm, type QueryType } from './query-forms.js';

const tap = declare('tap', {
  vf_held_query: ['pointer', 'pointer'],
  vf_hold_queries: ['void', 'uint', 'pointer', 'string'],
  vf_settle_query: ['void', 'pointer', 'int'],
});

/** Undefined if nothing answers. */
export async function askPeer(pad: Pointer, type: QueryType, question: object): Promise<object | undefined> {
  const form: QueryForm = queryForms[type];
  const query = form.make(question);
  const answer = (await native.gst_pad_peer_query.blocking(pad, query)) ? form.answer(query) : undefined;
  c.gst_mini_object_unref(query);
  return answer;
}

/**
 * The asking thread waits for `answer`. That gives `null` to leave the query unanswered, and `undefined` to leave
 * it to the pad. An answer that cannot be set goes to `onError`.
 */
export function answerQueries(
  pad: Pointer,
  type: QueryType,
  answer: (question: object) => Promise<object | null | undefined>,
  onError: (error: unknown) => void,
): void {
  const form: QueryForm = queryForms[type];
  async function settle(held: Pointer): Promise<void> {
    const query = tap.vf_held_query(held);
    const question = form.question(query);
    const given = await answer(question);
    if (given === undefined) return;
    if (given) form.setAnswer(query, given, question);
    tap.vf_settle_query(held, given ? constants.GST_PAD_PROBE_HANDLED : constants.GST_PAD_PROBE_DROP);
  }
  const receiver = currentProcess().addReceiver((batch, at) =>
    isHeld() ? settle(recordValue(batch, at)).catch(onError) : undefined,
  );
  tap.vf_hold_queries(receiver, pad, type);
}
