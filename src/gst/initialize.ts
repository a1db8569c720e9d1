import { currentProcess } from '../host/test-process.js';
import type { Pointer } from './declare.js';
import { c } from './functions.js';
import { offsets } from './layouts.js';
import { readInt, readString, stringAt } from './memory.js';

export interface GError {
  readonly domain: string;
  readonly code: number;
  readonly message: string;
}

/** Reads a GError, and frees it. */
export function takeError(error: Pointer): GError {
  const domain = c.g_quark_to_string(readInt(error, offsets['GError.domain']));
  const taken = {
    domain,
    code: readInt(error, offsets['GError.code']),
    message: readString(error, offsets['GError.message']),
  };
  c.g_error_free(error);
  return taken;
}

/** Reads a text that the caller owns, and frees it. */
export function takeString(address: Pointer | null): string {
  const text = stringAt(address);
  c.g_free(address);
  return text;
}

/** Major, minor and micro. */
export function gstreamerVersion(): readonly [number, number, number] {
  return currentProcess().readiness!.version;
}

export function hasGStreamer(minorVersion: number): boolean {
  return gstreamerVersion()[1] >= minorVersion;
}
