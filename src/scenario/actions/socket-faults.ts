import { failReceives, socketErrors } from '../../gst/socket-faults.js';
import { defineAction } from '../define-action.js';

export const corruptSocketRecv = defineAction({
  name: 'corrupt-socket-recv',
  description:
    'Simulates a network fault: when the pipeline next reads from a socket, it gets an error. Waits until that has happened. Needs Linux, and does not work in an application.',
  parameters: {
    port: {
      type: 'integer',
      required: true,
      description: 'Chooses the sockets that have this port at either end.',
    },
    errno: {
      type: Object.keys(socketErrors) as (keyof typeof socketErrors)[],
      required: true,
      description: 'The error.',
    },
    times: { type: 'integer', description: 'How many reads in a row get it. 1 by default.' },
    'non-blocking': {
      type: 'boolean',
      description: 'The next action starts at once, but the reads must have failed before the test ends.',
    },
  },
  async run({ port, errno, times = 1, 'non-blocking': isInBackground }, context) {
    if (port < 1 || port > 65535) throw new Error(`There is no port ${port}. Give one from 1 to 65535.`);
    if (times < 1) throw new Error('times must be 1 or more.');
    const failed = failReceives(port, socketErrors[errno], times);
    if (!failed) {
      throw new Error(
        'Sockets can only be made to fail on Linux, in a pipeline that validateflow builds itself. Use a status rule of start-http-server.',
      );
    }
    if (isInBackground) context.inBackground(failed);
    else await context.scenario.inbox.besides(failed);
  },
});
