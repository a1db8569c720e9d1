import path from 'node:path';

/** Whether the command was started through a link whose name begins like this, such as `gst-validate-1.0`. */
export function isCalled(name: string): boolean {
  return [process.argv0, process.argv[1] ?? ''].some((file) => path.basename(file).startsWith(name));
}
