// How the process of a test is to start. The launcher uses this too, so it imports little.
import path from 'node:path';
import { chosenTap, tapLibrary } from '../host/binaries.js';
import type { HostChoice } from '../host/link.js';
import type { Settings } from '../host/wire.js';
import { cacheFolder } from '../support/installation.js';
import { libraryFiles } from './library-files.js';

/** Prepares a host for the tests of one kind, and does slow work that each of them would otherwise repeat. */
export interface WarmUp {
  /** As `libraryFiles` takes it. If it cannot be loaded, that is left for the test to find. */
  readonly library: string;
  /** Each is the name of a function, then perhaps a space and its text argument. One that is not found is left out. */
  readonly calls: readonly string[];
  /** See `HostChoice`. */
  readonly environment?: HostChoice['environment'];
}

export interface HostOptions extends HostChoice {
  readonly warmUp?: WarmUp;
  /** Loads GStreamer's leaks tracer. */
  readonly tracesLeaks?: boolean;
}

export function startSettings({ command, tracesLeaks, warmUp }: HostOptions = {}): Settings {
  const { GST_TRACERS: tracers = '', VALIDATEFLOW_GSTREAMER_DIR: folder } = process.env;
  const hasRegistry = (process.env.GST_REGISTRY_1_0 ?? process.env.GST_REGISTRY) !== undefined;
  const variables: Record<string, string> = {};
  if (tracesLeaks && !/\bleaks\b/.test(tracers))
    variables.GST_TRACERS = [tracers, 'leaks'].filter(Boolean).join(';');
  // Two GStreamers that share a registry would each scan all plugins anew after the other has run.
  if (folder && !command && !hasRegistry) {
    const name = encodeURIComponent(path.resolve(folder)).slice(-200);
    variables.GST_REGISTRY = path.join(cacheFolder(), 'registries', `${name}.bin`);
  }
  const system = command ? undefined : process.platform === 'darwin' ? 'Darwin' : 'Linux';
  // A host that was exported carries its own tap.
  return {
    libraries: libraryFiles('gstreamer', system),
    tap: command ? chosenTap() : tapLibrary(),
    variables,
    warmLibraries: warmUp && libraryFiles(warmUp.library, system),
    warmCalls: warmUp?.calls,
  };
}
