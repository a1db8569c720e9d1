// Tries each thing that a pipeline test needs, the way a test would.
import { hostProgram } from '../host/binaries.js';
import { settingLetters } from '../host/wire.js';
import { InputError } from '../support/input-error.js';
import { pluginSetHint, pluginSets, type PluginSet } from './install-hints.js';
import { hasElement } from './launch.js';
import { describeEnding, ProcessSource, whenStarted } from './process-source.js';
import { startSettings, type HostOptions } from './start-settings.js';

export interface Diagnosis {
  /** What is `absent` only matters to the tests that use it. */
  readonly state: 'ok' | 'absent' | 'broken';
  readonly subject: string;
  readonly details: string;
}

function brokenBy(subject: string, error: unknown): Diagnosis {
  if (!(error instanceof InputError)) throw error;
  return { state: 'broken', subject, details: error.message };
}

function attempt(subject: string, describe: () => string): Diagnosis {
  try {
    return { state: 'ok', subject, details: describe() };
  } catch (error) {
    return brokenBy(subject, error);
  }
}

function diagnosePlugins(set: PluginSet): Diagnosis {
  const subject = 'Plugins';
  if (hasElement(set.sample)) return { state: 'ok', subject, details: set.module };
  return { state: 'absent', subject, details: `${set.module}\n${pluginSetHint(set)}` };
}

const subjects: Partial<Record<string, string>> = { [settingLetters.tap]: 'Tap' };

async function diagnoseGStreamer(source: ProcessSource): Promise<Diagnosis[]> {
  const process = source.open({ output: () => {}, error: () => {} });
  const { host } = process;
  try {
    const ending = await host.keepAlive(Promise.race([whenStarted(process), process.ended]));
    if (ending) {
      const subject = ending.refusal ? (subjects[ending.refusal.setting] ?? 'GStreamer') : 'Host';
      return [{ state: 'broken', subject, details: describeEnding(ending, host) }];
    }
    const { version, library } = process.readiness!;
    const system = `${host.greeting?.system} ${host.greeting?.architecture}`;
    const details = [version.join('.'), library, system].filter(Boolean).join(', ');
    return [
      { state: 'ok', subject: 'GStreamer', details },
      ...process.run(() => pluginSets.map(diagnosePlugins)),
    ];
  } catch (error) {
    return [brokenBy('GStreamer', error)];
  } finally {
    source.close();
  }
}

export async function diagnose(options: HostOptions = {}): Promise<Diagnosis[]> {
  const own = [
    attempt('Node', () => `${process.versions.node}, ${process.platform}-${process.arch}`),
    attempt('Host', () => options.command?.join(' ') ?? hostProgram()),
    attempt('Tap', () => startSettings(options).tap ?? 'inside the host'),
  ];
  if (own.some(({ state }) => state === 'broken')) return own;
  const found = await diagnoseGStreamer(new ProcessSource(options));
  return [...own.filter(({ subject }) => subject !== found[0]?.subject), ...found];
}
