// Tries each thing that a pipeline test needs, the way a test would.
import { InputError } from '../support/input-error.js';
import { gstreamerVersion, initializeGStreamer } from './initialize.js';
import { pluginSetHint, pluginSets, type PluginSet } from './install-hints.js';
import { hasElement } from './launch.js';
import { library } from './library.js';
import { tapLibraryPath } from './tap/tap-library.js';

export interface Diagnosis {
  /** What is `absent` only matters to the tests that use it. */
  readonly state: 'ok' | 'absent' | 'broken';
  readonly subject: string;
  readonly details: string;
}

function attempt(subject: string, describe: () => string): Diagnosis {
  try {
    return { state: 'ok', subject, details: describe() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { state: 'broken', subject, details: error.message };
  }
}

function describeGStreamer(): string {
  initializeGStreamer();
  // Only the system's loader knows which file it chose.
  const { sharedObjects } = process.report.getReport() as { sharedObjects: string[] };
  const file = sharedObjects.find((name) => /gstreamer-1\.0[^/\\]*$/.test(name));
  return [gstreamerVersion().join('.'), ...(file ? [file] : [])].join(', ');
}

function describeTap(): string {
  library('tap');
  return tapLibraryPath();
}

function diagnosePlugins(set: PluginSet): Diagnosis {
  const subject = 'Plugins';
  if (hasElement(set.sample)) return { state: 'ok', subject, details: set.module };
  return { state: 'absent', subject, details: `${set.module}\n${pluginSetHint(set)}` };
}

export function diagnose(): Diagnosis[] {
  const node = attempt('Node', () => `${process.versions.node}, ${process.platform}-${process.arch}`);
  const gstreamer = attempt('GStreamer', describeGStreamer);
  // The tap can only be loaded beside GStreamer.
  if (gstreamer.state !== 'ok') return [node, gstreamer, attempt('Tap', tapLibraryPath)];
  return [node, gstreamer, attempt('Tap', describeTap), ...pluginSets.map(diagnosePlugins)];
}
