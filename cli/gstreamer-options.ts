// The options that every GStreamer program takes. The test's process gets them as the variables that mean the same.
import path from 'node:path';
import type { InferredOptionTypes, Options } from 'yargs';
import { last } from './run-options.js';
import { restRunners } from './runners.js';

const text = { type: 'string', requiresArg: true, coerce: last<string> } as const;
const flag = { type: 'boolean', hidden: true } as const;

export const gstreamerOptions = {
  'gst-debug': { ...text, describe: "Sets GST_DEBUG. GStreamer's other --gst- options work too" },
  'gst-plugin-path': { ...text, describe: 'Adds to GST_PLUGIN_PATH' },
  'gst-debug-level': { ...text, hidden: true },
  'gst-debug-color-mode': { ...text, hidden: true },
  'gst-plugin-load': { ...text, hidden: true },
  'gst-debug-no-color': flag,
  'gst-debug-disable': flag,
  'gst-fatal-warnings': flag,
  'gst-plugin-spew': flag,
  'gst-disable-segtrap': flag,
  'gst-disable-registry-update': flag,
  'gst-disable-registry-fork': flag,
} as const satisfies Record<string, Options>;

export type GStreamerArguments = InferredOptionTypes<typeof gstreamerOptions>;

function variablesOf(args: GStreamerArguments): Record<string, string | false | undefined> {
  const { GST_DEBUG, GST_PLUGIN_PATH, G_DEBUG } = process.env;
  const joined = (parts: (string | undefined)[], separator: string): string =>
    parts.filter(Boolean).join(separator);
  const [level, categories] = [args['gst-debug-level'], args['gst-debug']];
  const folders = [
    args['gst-plugin-path'],
    ...(args['gst-plugin-load']?.split(',').map((file) => path.dirname(file)) ?? []),
  ];
  return {
    GST_DEBUG: args['gst-debug-disable']
      ? '0'
      : (level ?? categories) && joined([level, categories ?? GST_DEBUG], ','),
    GST_DEBUG_COLOR_MODE: args['gst-debug-no-color'] ? 'off' : args['gst-debug-color-mode'],
    GST_PLUGIN_PATH: folders.some(Boolean) && joined([...folders, GST_PLUGIN_PATH], path.delimiter),
    G_DEBUG: args['gst-fatal-warnings'] && joined([G_DEBUG, 'fatal-warnings'], ','),
    GST_SEGTRAP_DISABLE: args['gst-disable-segtrap'] && '1',
    GST_REGISTRY_UPDATE: args['gst-disable-registry-update'] && 'no',
    GST_REGISTRY_FORK: args['gst-disable-registry-fork'] && 'no',
  };
}

export function applyGStreamerOptions(args: GStreamerArguments): void {
  const variables = Object.entries(variablesOf(args)).filter(([, value]) => value);
  if (variables.length > 0) restRunners();
  Object.assign(process.env, Object.fromEntries(variables));
}
