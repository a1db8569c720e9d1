// A process with GStreamer in it, for tests that call that directly.
import { ProcessSource, whenStarted } from '../../src/gst/process-source.js';

export async function startGStreamer(whenFinished, options) {
  const source = new ProcessSource(options);
  whenFinished(() => source.close());
  const process = source.open({
    output: () => {},
    error(error) {
      throw error;
    },
  });
  await whenStarted(process);
  return process;
}
