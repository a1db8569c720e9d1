// Makes receiving from a socket fail in the test's process.
import { currentProcess } from '../host/test-process.js';
import { declare } from './declare.js';

const sockets = declare('tap', { vf_fail_receives: ['boolean', 'uint', 'int', 'int', 'int'] });

/** By their numbers on Linux, where the pipeline runs. Node may run on another system. */
export const socketErrors = {
  ECONNABORTED: 103,
  ECONNREFUSED: 111,
  ECONNRESET: 104,
  EHOSTDOWN: 112,
  EHOSTUNREACH: 113,
  ENETRESET: 102,
  ETIMEDOUT: 110,
} as const;

/** Resolves at the last failure. Undefined where the process cannot do this. */
export function failReceives(port: number, error: number, times: number): Promise<void> | undefined {
  let receiver = 0;
  const done = new Promise<void>((resolve) => (receiver = currentProcess().addReceiver(() => resolve())));
  return sockets.vf_fail_receives(receiver, port, error, times) ? done : undefined;
}
