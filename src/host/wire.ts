// The other side of native/wire.h, and of the commands and headers in native/tap/records.h.

/** Keyed by the C name. */
export const wire = {
  ...{ VF_FRAME_PRELOAD: 0, VF_FRAME_FORK: 1, VF_FRAME_BECOME: 2, VF_FRAME_SPAWN: 3, VF_FRAME_END: 4 },
  ...{ VF_FRAME_DATA: 5, VF_FRAME_STDOUT: 6, VF_FRAME_STDERR: 7, VF_FRAME_REFUSAL: 8, VF_FRAME_EXIT: 9 },
  ...{ VF_FRAME_TICK: 10, VF_FRAME_KNOCK: 11, VF_FRAME_ADMIT: 12, VF_FRAME_DEADLINE: 13 },
  ...{ VF_RING_SIZE: 1 << 20 },
  ...{ VF_THREAD_ANY: 0, VF_THREAD_MAIN: 1, VF_THREAD_OWN: 2 },
  ...{ VF_RESULT_INTEGER: 0, VF_RESULT_DOUBLE: 1, VF_RESULT_TEXT: 2, VF_RESULT_NEW_TEXT: 3 },
  ...{ VF_ARGUMENT_INTEGER: 0, VF_ARGUMENT_DOUBLE: 1, VF_ARGUMENT_INPUT: 2, VF_ARGUMENT_OUTPUT: 3 },
  ...{ VF_RECORD_RESULT: 0, VF_RECORD_UNKNOWN: 1, VF_RECORD_READY: 2 },
} as const;

/** `offsetof(Type, member)`, keyed by `Type.member`. */
export const wireOffsets = {
  ...{ 'VfFrame.size': 0, 'VfFrame.kind': 4, 'VfFrame.peer': 8, 'VfExit.code': 0, 'VfExit.signal': 4 },
  ...{ 'VfCommand.size': 0, 'VfCommand.receiver': 4, 'VfCommand.thread': 8, 'VfCommand.result': 12 },
  ...{ 'VfArgument.kind': 0, 'VfArgument.size': 4, 'VfValueRecord.value': 16 },
  ...{ 'VfTrailer.size': 0, 'VfTrailer.mark': 4 },
  ...{ 'VfHeader.size': 0, 'VfHeader.kind': 4, 'VfHeader.receiver': 8, 'VfHeader.hold': 12 },
} as const;

/** `sizeof(Type)`. */
export const wireSizes = {
  ...{ VfFrame: 12, VfExit: 8, VfCommand: 16, VfArgument: 8, VfHeader: 16, VfValueRecord: 24, VfTrailer: 12 },
} as const;

export const trailerMark = 'vf-tap-1';

export const settingLetters = {
  libraries: 'L',
  tap: 'T',
  variables: 'V',
  args: 'A',
  folder: 'F',
  shared: 'S',
  tracing: 'R',
  warmLibraries: 'W',
  warmCalls: 'C',
} as const;

/** How a peer starts. */
export interface Settings {
  /** The files to try as GStreamer. */
  readonly libraries?: readonly string[];
  readonly tap?: string;
  /** Changes to the host's environment. Undefined unsets. */
  readonly variables?: Readonly<Record<string, string | undefined>>;
  /** A program and its arguments. */
  readonly args?: readonly string[];
  readonly folder?: string;
  /** A further library for the host to preload. */
  readonly shared?: string;
  /** Puts the tap into the program. */
  readonly tracing?: '';
  /** The files to try as the library of `warmCalls`. */
  readonly warmLibraries?: readonly string[];
  /** To make once GStreamer has started: a function's name, then perhaps a space and its text argument. */
  readonly warmCalls?: readonly string[];
}

export function encodeSettings({ variables = {}, ...others }: Settings): Buffer {
  const assignments = Object.entries(variables).map(([name, value]) =>
    value === undefined ? name : `${name}=${value}`,
  );
  const texts = Object.entries({ ...others, variables: assignments }).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => settingLetters[name as keyof Settings] + value.replaceAll('\0', '')),
  );
  return Buffer.from(texts.map((text) => `${text}\0`).join(''));
}

export function encodeFrame(kind: number, peer: number, parts: readonly Uint8Array[] = []): Buffer {
  const frame = Buffer.concat([Buffer.alloc(wireSizes.VfFrame), ...parts]);
  frame.writeUInt32LE(frame.length - wireSizes.VfFrame, wireOffsets['VfFrame.size']);
  frame.writeUInt32LE(kind, wireOffsets['VfFrame.kind']);
  frame.writeUInt32LE(peer, wireOffsets['VfFrame.peer']);
  return frame;
}

/** The bytes from the host are not what a host sends. */
export class MalformedError extends Error {}
