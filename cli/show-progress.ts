// How far a transcode or a render has come, on standard error.
import type { Progress } from '../src/kinds/kind.js';

export interface ProgressDisplay {
  readonly onProgress: (progress: Progress) => void;
  /** Call it before anything else is printed. */
  readonly clear: () => void;
}

/** Seconds of work between two lines in a log file. */
const logInterval = 5;

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${(Math.floor((seconds % 60) * 10) / 10).toFixed(1).padStart(4, '0')}`;

function describe({ position, duration }: Progress): string {
  if (!duration) return clock(position);
  const percent = Math.min(100, Math.floor((100 * position) / duration));
  return `${clock(position)} of ${clock(duration)} (${percent}%)`;
}

/** A terminal gets one line that is redrawn. `verb` is such as "Rendering". */
export function showProgress(verb: string): ProgressDisplay {
  const { stderr } = process;
  let shownAt: number | undefined;
  return {
    onProgress(progress) {
      const [text, now] = [`${verb} ${describe(progress)}`, performance.now() / 1000];
      if (!stderr.isTTY && shownAt !== undefined && now - shownAt < logInterval) return;
      shownAt = now;
      stderr.write(stderr.isTTY ? `\r\x1b[K${text}` : `${text}\n`);
    },
    clear: () => void (stderr.isTTY && shownAt !== undefined && stderr.write('\r\x1b[K')),
  };
}
