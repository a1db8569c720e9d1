// The commands that workloads race.
import path from 'node:path';

export const peer = process.env.GST_VALIDATE_BIN;
export const corpus = process.env.VALIDATEFLOW_CORPUS;
export const here = (file) => path.join(import.meta.dirname, file);
export const node = (...args) => ({ command: process.execPath, args });
export const validateflow = (...args) =>
  node(here('../dist/validateflow.cjs'), 'run', '--timeout', '900', ...args);
export const bare = (pipeline) => ({ command: 'gst-launch-1.0', args: ['-q', ...pipeline.split(' ')] });
