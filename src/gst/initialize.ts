import { InputError } from '../support/input-error.js';
import type { Pointer } from './declare.js';
import { c } from './functions.js';
import { installHint } from './install-hints.js';
import { offsets } from './layouts.js';
import { readInt, readString, Slot } from './memory.js';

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

/** Major, minor and micro. */
export function gstreamerVersion(): [number, number, number] {
  const [major, minor, micro] = [new Slot(), new Slot(), new Slot()];
  c.gst_version(major, minor, micro, new Slot());
  return [major.int, minor.int, micro.int];
}

export function hasGStreamer(minorVersion: number): boolean {
  return gstreamerVersion()[1] >= minorVersion;
}

let isInitialized = false;

/** Loads and starts GStreamer, once. Throws an InputError if it is missing or too old. */
export function initializeGStreamer(): void {
  if (isInitialized) return;
  if (!hasGStreamer(20)) {
    throw new InputError(
      `GStreamer ${gstreamerVersion().join('.')} is too old: 1.20 or newer is needed. ${installHint()}`,
    );
  }
  const error = new Slot();
  if (!c.gst_init_check(null, null, error)) {
    throw new InputError(
      `GStreamer could not start: ${error.value ? takeError(error.value).message : 'no reason given'}`,
    );
  }
  isInitialized = true;
}
