// A pipeline from a description in gst-launch's syntax.
import { InputError } from '../support/input-error.js';
import type { Pointer } from './declare.js';
import { Element } from './element.js';
import { c, declare } from './functions.js';
import { takeError, takeString } from './initialize.js';
import { packageHint } from './install-hints.js';
import { constants } from './layouts.js';
import { readPointer, Slot } from './memory.js';

const gstreamer = declare('gstreamer', {
  gst_parse_bin_from_description_full: ['pointer?', 'string', 'boolean', 'pointer', 'int', 'pointer'],
});

function takeNames(list: Pointer | null): string[] {
  const names: string[] = [];
  while (list && readPointer(list, names.length * 8))
    names.push(takeString(readPointer(list, names.length * 8)));
  c.g_free(list);
  return names;
}

export function hasElement(name: string): boolean {
  const feature = c.gst_registry_lookup_feature(c.gst_registry_get(), name);
  if (feature) c.g_object_unref(feature);
  return feature !== null;
}

function missingElement(name: string): string {
  const hint = packageHint(name) ?? 'Check its spelling, or install the plugin that has it.';
  return `The element "${name}" is not installed. ${hint}`;
}

type Parser = (context: Pointer, error: Slot) => Promise<Pointer | null>;

/** The caller owns the reference. */
async function parseWith(description: string, parse: Parser): Promise<Pointer> {
  const [context, error] = [c.gst_parse_context_new(), new Slot()];
  const made = await parse(context, error);
  // GStreamer also lists an element whose property it could not set.
  const listed = made ? [] : takeNames(c.gst_parse_context_get_missing_elements(context));
  const missing = listed.filter((name) => !hasElement(name));
  c.gst_parse_context_free(context);
  const cause = error.value ? takeError(error.value).message : 'it is empty';
  if (made) return (c.g_object_ref_sink.send(made), made);
  if (missing.length > 0) throw new InputError([...new Set(missing)].map(missingElement).join('\n'));
  throw new InputError(`The pipeline cannot be built: ${cause}. Correct its description: ${description}`);
}

/** What the description makes: one element, or a pipeline of several. The caller owns the reference. */
export function parseLaunch(description: string): Promise<Pointer> {
  return parseWith(description, (context, error) =>
    c.gst_parse_launch_full.async(description, context, constants.GST_PARSE_FLAG_FATAL_ERRORS, error),
  );
}

/** One element, or a bin of several whose unlinked pads are the bin's own. */
export async function launchBin(description: string): Promise<Element> {
  const flags =
    constants.GST_PARSE_FLAG_FATAL_ERRORS |
    constants.GST_PARSE_FLAG_NO_SINGLE_ELEMENT_BINS |
    constants.GST_PARSE_FLAG_PLACE_IN_BIN;
  const parse: Parser = (context, error) =>
    gstreamer.gst_parse_bin_from_description_full.async(description, true, context, flags, error);
  return Element.take(await parseWith(description, parse));
}

export async function launchPipeline(description: string): Promise<Element> {
  const element = Element.take(await parseLaunch(description));
  if (element.is('GstPipeline')) return element;
  const pipeline = Element.take(c.g_object_ref_sink(c.gst_pipeline_new(null)));
  await c.gst_bin_add.async(pipeline.address, element.address);
  return pipeline;
}
