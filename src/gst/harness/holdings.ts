import type { Pointer } from '../declare.js';
import { c } from '../functions.js';

/**
 * The references of one harness. The engine's wrappers keep theirs until the process ends, which would be
 * a leak in a process that runs many tests.
 */
export class Holdings {
  private readonly objects: Pointer[] = [];

  /** Takes over the caller's reference. */
  keep(object: Pointer): Pointer {
    this.objects.push(object);
    return object;
  }

  /** For a new object, whose reference is floating. */
  adopt(object: Pointer): Pointer {
    return this.keep(c.g_object_ref_sink(object));
  }

  /** Finalizing an element may join its threads. */
  async release(): Promise<void> {
    for (const object of this.objects.splice(0).reverse()) await c.g_object_unref.async(object);
  }
}
