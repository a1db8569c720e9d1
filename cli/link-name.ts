import path from 'node:path';

/** Whether the command was started through a link whose name begins like this, such as `gst-validate-1.0`. */
export function isCalled(name: string): boolean {
  return [process.argv0, process.argv[1] ?? ''].some((file) => path.basename(file).startsWith(name));
}

/**
 * The command that a link such as `gst-validate-transcoding-1.0` stands for. Undefined for options such as `-l`, which
 * gst-validate's main command line handles.
 */
export function commandOfLink(args: readonly string[]): string | undefined {
  if (isCalled('gst-validate-media-check')) return 'media-check';
  const lists = args.some((word) =>
    /^(-[lt]|--(list-scenarios|inspect-action-type|scenarios-defs-output-file.*))$/.test(word),
  );
  return isCalled('gst-validate-transcoding') && !lists ? 'transcode' : undefined;
}
