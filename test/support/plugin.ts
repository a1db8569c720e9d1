import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { afterAll } from 'vitest';
import { compileWith } from './compile.js';
import { createProject } from './project.js';

/** Builds a plugin whose one element is named like its source, and returns the environment that finds it. */
export function buildPlugin(source) {
  const name = path.basename(source, '.c');
  const { path: file, dir } = createProject({}, afterAll);
  compileWith(['gstreamer-video-1.0'], ['-shared', '-fPIC', source, '-o', file(`libgst${name}.so`)]);
  // A registry of its own keeps the plugin out of the user's. Filling it here keeps that out of timeouts.
  const env = { GST_PLUGIN_PATH: dir, GST_REGISTRY: file('registry.bin') };
  execFileSync('gst-inspect-1.0', [name], { env: { ...process.env, ...env } });
  return env;
}
