// The tap's own functions, and the one order of its records.
import { currentProcess } from '../../host/test-process.js';
import { wire } from '../../host/wire.js';
import { declare } from '../declare.js';

export const tap = declare('tap', {
  vf_count_threads: ['int', 'string'],
  vf_exit: ['void'],
  vf_follow_meta: ['void', 'string', 'int', 'int', 'int'],
  vf_hash_buffer: ['boolean', 'pointer', 'int', 'pointer'],
  vf_name_openssl: ['void', 'string'],
  vf_nothing: ['void'],
  vf_run_main_context: ['void', 'boolean'],
  vf_set_frame_layout: ['void', 'uint', 'pointer', 'bytes'],
  vf_skip_routine_messages: ['void'],
  vf_symbol: ['pointer?', 'string'],
  vf_unwatch_pad: ['void', 'uint', 'pointer'],
  vf_watch_bus: ['void', 'uint', 'pointer'],
  vf_watch_log: ['void', 'uint'],
  vf_watch_pad: ['void', 'uint', 'pointer', 'uint', 'int', 'bytes'],
});

export function afterEachBatch(listener: () => void): void {
  currentProcess().afterEachBatch(listener);
}

const mark = { name: 'vf_nothing', result: wire.VF_RESULT_INTEGER, args: [] };

/** Runs `action` after every record written so far, and before any that a later call brings about. */
export function inOrder(action: () => void = () => {}): Promise<void> {
  return new Promise((resolve) => currentProcess().start(mark, wire.VF_THREAD_ANY, () => resolve(action())));
}
