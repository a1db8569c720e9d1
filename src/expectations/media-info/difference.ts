import type { Finding } from '../explanation.js';

/** What a difference between two descriptions is about. Each subject has an issue of its own. */
export const subjects = ['duration', 'seekable', 'profile', 'tag-detection', 'segment', 'frames'] as const;
export type Subject = (typeof subjects)[number];

export interface Difference extends Finding {
  /** The lines to show side by side. One is missing where that description has nothing of the kind. */
  readonly quote?: { readonly expected?: number; readonly actual?: number };
}

const subjectsByKind: Readonly<Record<string, Subject>> = {
  ...{ duration: 'duration', seekable: 'seekable', tag: 'tag-detection', segment: 'segment' },
  ...{ caps: 'profile', 'stream-missing': 'profile', 'stream-extra': 'profile' },
};

/** Frames have the many kinds of finding that buffers have. */
export function subjectOf({ kind }: Finding): Subject {
  return subjectsByKind[kind] ?? 'frames';
}

export function difference(
  kind: string,
  message: string,
  expected: { readonly line?: number },
  actual: { readonly line?: number } | undefined,
): Difference {
  return {
    kind,
    message,
    line: expected.line ?? 1,
    quote: { expected: expected.line, actual: actual?.line },
  };
}
