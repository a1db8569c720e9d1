// Caps cross this boundary as text.
import { InputError } from '../support/input-error.js';
import type { Pointer } from './declare.js';
import { c } from './functions.js';

/** The caller owns the result. */
export function parseCaps(text: string): Pointer {
  const caps = c.gst_caps_from_string(text);
  if (caps) return caps;
  throw new InputError(`"${text}" is not valid caps. Write them as in video/x-raw, width=64.`);
}

export function takeCaps(caps: Pointer | null): string | undefined {
  if (!caps) return undefined;
  const text = c.gst_caps_to_string(caps);
  c.gst_mini_object_unref(caps);
  return text;
}

export function withCaps<T>(text: string, use: (caps: Pointer) => T): T {
  const caps = parseCaps(text);
  try {
    return use(caps);
  } finally {
    c.gst_mini_object_unref(caps);
  }
}

export function capsIntersect(first: string, second: string): boolean {
  return withCaps(first, (a) => withCaps(second, (b) => c.gst_caps_can_intersect(a, b)));
}

export function capsEqual(first: string, second: string): boolean {
  return withCaps(first, (a) => withCaps(second, (b) => c.gst_caps_is_equal(a, b)));
}

/** The text of each structure, without its features. */
export function capsStructures(text: string): string[] {
  return withCaps(text, (caps) =>
    Array.from({ length: c.gst_caps_get_size(caps) }, (_, index) =>
      c.gst_structure_to_string(c.gst_caps_get_structure(caps, index)),
    ),
  );
}
