// Says what was wrong with the way a program ended.
import type { Ending } from '../../host/host.js';
import { settingLetters } from '../../host/wire.js';
import { suggestName } from '../../support/nearest-name.js';

function startHint(cause: string, program: string): string {
  if (/permission/i.test(cause)) return 'Make it executable, or put its interpreter before it in args.';
  if (/\s/.test(program))
    return 'Each item of args is one argument: give each word its own, or use sh, -c, "COMMAND".';
  return program.includes('/')
    ? 'Check that it and its interpreter exist. A relative path starts at the current folder, and $(test_dir) at that of the test.'
    : `A name without a slash is looked for on the PATH. For a file beside the test, write "$(test_dir)/${program}".`;
}

/** Undefined for exit status 0. */
export function describeBadEnding(
  { refusal, hostFailure, death }: Ending,
  [program = '']: readonly string[],
): string | undefined {
  if (refusal?.setting === settingLetters.args)
    return `The program ${program} could not be started: ${refusal.cause}. ${startHint(refusal.cause, program)}`;
  if (refusal) return `The program ${program} could not be started with the tap in it: ${refusal.cause}.`;
  if (hostFailure !== undefined || death === undefined) return hostFailure;
  return death.startsWith('signal')
    ? `The program ${program} was killed by ${death}.`
    : `The program ${program} ended with ${death}. Only 0 is a success.`;
}

/** `names` are those of the pipelines that it did start. */
export function describeMissingPipeline(
  hasStartedGStreamer: boolean,
  names: readonly string[],
  wanted: string | undefined,
): string {
  if (names.length > 0)
    return `The program started no pipeline named ${wanted}, which pipeline-name asks for. ${suggestName(wanted ?? '', names)}`;
  if (hasStartedGStreamer)
    return 'The program made no pipeline, or took none out of the NULL state, so there was nothing to test.';
  return (
    'The program made no pipeline: it was never seen to start GStreamer. If it does start it, check that it keeps ' +
    'LD_PRELOAD and the VALIDATEFLOW_ variables, and that its GStreamer is a shared library that was built with tracer hooks.'
  );
}
