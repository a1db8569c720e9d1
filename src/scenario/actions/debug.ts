import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { c } from '../../gst/functions.js';
import { constants } from '../../gst/layouts.js';
import { defineAction } from '../define-action.js';

const dotPipeline = defineAction({
  name: 'dot-pipeline',
  description:
    'Writes the graph of the pipeline to the folder that GST_DEBUG_DUMP_DOT_DIR names. Without that variable it does nothing.',
  parameters: {
    name: { type: 'string', description: 'The file is validate.action.NAME.dot.' },
    'dot-dir': { type: 'string', description: 'A folder inside that one, for the file.' },
    details: { type: 'integer', description: 'GstDebugGraphDetails. All by default.' },
  },
  async run(
    { name = 'unnamed', details = constants.GST_DEBUG_GRAPH_SHOW_ALL, 'dot-dir': inner = '' },
    { scenario },
  ) {
    const base = process.env.GST_DEBUG_DUMP_DOT_DIR;
    if (!base) return;
    const folder = path.join(base, inner);
    const graph = await c.gst_debug_bin_to_dot_data.async(scenario.pipeline.address, details);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, `validate.action.${name.replace(/[\\/]/g, '-')}.dot`), graph);
  },
});

const setDebugThreshold = defineAction({
  name: 'set-debug-threshold',
  description: "Turns GStreamer's debug log up or down from here on.",
  parameters: {
    'debug-threshold': {
      type: 'string',
      required: true,
      description: 'As in GST_DEBUG, such as 3 or basesrc:5.',
    },
  },
  run({ 'debug-threshold': threshold }) {
    c.gst_debug_set_active(true);
    c.gst_debug_set_threshold_from_string(threshold, true);
  },
});

export const debugActions = [dotPipeline, setDebugThreshold];
