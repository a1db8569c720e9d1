// GStreamer looks at every plugin file as it starts, which takes a tenth of a small test. Once a suite's first
// worker has done that, the others trust its cache, as long as nothing has rewritten that since.
import { accessSync, constants, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { initializeGStreamer } from '../../gst/initialize.js';

function cacheFiles(): string[] {
  const { GST_REGISTRY_1_0, GST_REGISTRY, XDG_CACHE_HOME, HOME = '' } = process.env;
  const chosen = GST_REGISTRY_1_0 ?? GST_REGISTRY;
  if (chosen !== undefined) return [chosen];
  const folder = path.join(XDG_CACHE_HOME || path.join(HOME, '.cache'), 'gstreamer-1.0');
  return readdirSync(folder)
    .filter((name) => /^registry\.\w+\.bin$/.test(name))
    .map((name) => path.join(folder, name));
}

/** Empty where the cache is not found, or is read-only and so may be out of date. */
function stampOfCache(): string {
  try {
    const stamps = cacheFiles().map((file) => {
      accessSync(path.dirname(file), constants.W_OK);
      const { ino, mtimeMs } = statSync(file);
      return `${ino}:${mtimeMs}`;
    });
    return stamps.join();
  } catch {
    return '';
  }
}

/** Returns the stamp to give to later workers. */
export function initializeTrusting(trustedStamp: string): string {
  if (process.env.GST_REGISTRY_UPDATE !== undefined || stampOfCache() !== trustedStamp) {
    initializeGStreamer();
    return stampOfCache();
  }
  process.env.GST_REGISTRY_UPDATE = 'no';
  initializeGStreamer();
  delete process.env.GST_REGISTRY_UPDATE;
  return trustedStamp;
}
