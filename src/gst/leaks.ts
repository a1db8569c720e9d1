// Asks GStreamer's leaks tracer what is still alive.
import { perProcess } from '../host/test-process.js';
import { InputError } from '../support/input-error.js';
import type { Pointer } from './declare.js';
import { releaseObjects } from './descriptions.js';
import { c, declare } from './functions.js';
import { listItems } from './lists.js';
import { GObject } from './object.js';
import { inOrder, tap } from './tap/queue.js';
import { GValue } from './value.js';

const native = declare('gstreamer', {
  gst_deinit: ['void'],
  gst_tracing_get_active_tracers: ['pointer?'],
  gst_value_list_get_size: ['uint', 'pointer'],
  gst_value_list_get_value: ['pointer', 'pointer', 'uint'],
});

const shutDowns = perProcess((): (() => Promise<void>)[] => []);

/** For a library that keeps objects until it is shut down. That happens only before leaks are counted. */
export function onShutDown(shutDown: () => Promise<void>): void {
  shutDowns().push(shutDown);
}

export function leaksTracer(): GObject {
  const list = native.gst_tracing_get_active_tracers();
  const tracers = listItems(list).map((address) => GObject.of(address));
  c.g_list_free_full(list, tap.vf_symbol('g_object_unref'));
  const tracer = tracers.find((candidate) => candidate.is('GstLeaksTracer'));
  if (tracer) return tracer;
  throw new InputError(
    'Leaks cannot be checked, since this GStreamer has no leaks tracer. It is in the plugin coretracers.',
  );
}

function typesIn(report: Pointer): string[] {
  const list = c.gst_structure_get_value(report, 'live-objects-list');
  return Array.from({ length: native.gst_value_list_get_size(list) }, (_, index) => {
    const entry = GValue.at(native.gst_value_list_get_value(list, index)).pointer;
    return GValue.at(c.gst_structure_get_value(entry, 'object')!).typeName;
  });
}

/** The type of each object, buffer and the like that is alive. */
export async function liveObjects(tracer: GObject): Promise<string[]> {
  // The tracer takes no reference for its report, so freeing that would free the objects in it too.
  return (await tracer.emit('get-live-objects', [], (report) => typesIn(report.takePointer()!))) ?? [];
}

/** Finalizes all that the test made, and counts by type the objects, buffers and the like that are left. */
export async function countLeaks(): Promise<Map<string, number>> {
  await inOrder();
  await releaseObjects();
  for (const shutDown of shutDowns()) await shutDown();
  // Plugins leave things in the registry, so GStreamer has to shut down too. The wrapper keeps the tracer alive.
  const tracer = leaksTracer();
  await native.gst_deinit.async();
  const counts = new Map<string, number>();
  for (const type of (await liveObjects(tracer)).sort()) counts.set(type, (counts.get(type) ?? 0) + 1);
  return counts;
}
