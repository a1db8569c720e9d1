// Gives each test a fresh process with GStreamer in it.
import { Host, type Ending } from '../host/host.js';
import type { Link } from '../host/link.js';
import { TestProcess, type ProcessListener } from '../host/test-process.js';
import { TracedProgram, type ProgramListener } from '../host/traced-program.js';
import { encodeSettings, settingLetters, wire } from '../host/wire.js';
import { InputError } from '../support/input-error.js';
import { installHint } from './install-hints.js';
import { loadedPluginFile } from './registry.js';
import { startSettings, type HostOptions } from './start-settings.js';

export class ProcessSource {
  private host: Host | undefined;
  private canPreload = false;
  private hasPreloaded = false;
  private hasShared = false;
  /** Waits to be loaded before the next test. */
  private slowPlugin: string | undefined;

  /** `earlyLink` leads to a host that has been asked for its first process already. */
  constructor(
    readonly options: HostOptions = {},
    private earlyLink?: Link,
  ) {}

  /** The host that tests are forked from. It is started if none runs. */
  get runningHost(): Host {
    if (this.host?.isAlive) return this.host;
    this.canPreload = this.hasPreloaded = this.hasShared = false;
    return (this.host = new Host(this.options));
  }

  open(listener: ProcessListener): TestProcess {
    const process = this.create(listener);
    void process.ready.then(({ canFork }) => (this.canPreload ||= canFork && process.host === this.host));
    return process;
  }

  /**
   * Call it in a test that is done. Linking FFmpeg's plugin to its libraries takes about 80 ms, which is as long as a
   * short file plays. So once a test has needed it, the host loads it for all later ones.
   */
  noteSlowPlugin(): void {
    if (!this.canPreload || this.hasShared || this.options.tracesLeaks) return;
    const file = loadedPluginFile('libav');
    if (file === undefined) return;
    this.hasShared = true;
    this.slowPlugin = file;
  }

  /** Starts a program with the tap in it. A wrapper goes around the program, and not around its host. */
  trace(args: readonly string[], listener: ProgramListener): TracedProgram {
    const { wrapper = [], ...plain } = this.options;
    if (this.earlyLink) {
      // Ended only once it is ready: before that, it might be writing GStreamer's registry.
      const spare = this.open({ output: () => {}, error: () => {} });
      void Promise.race([spare.ready, spare.ended]).then(() => spare.end());
    }
    if (wrapper.length > 0) {
      this.close();
      this.host = new Host(plain);
    }
    return new TracedProgram(
      this.runningHost,
      { args: [...wrapper, ...args], tap: startSettings(plain).tap },
      listener,
    );
  }

  /** Lets the processes that are running finish. */
  retire(): void {
    this.host?.retire();
  }

  close(): void {
    this.host?.close();
    this.earlyLink?.toHost?.destroy();
  }

  /** The first process starts GStreamer itself, and so shows whether the host may do that once for all later ones. */
  private create(listener: ProcessListener): TestProcess {
    const { options, earlyLink } = this;
    if (earlyLink) {
      [this.host, this.earlyLink] = [new Host(options, earlyLink), undefined];
      return new TestProcess(this.host, wire.VF_FRAME_FORK, undefined, listener);
    }
    const settings = startSettings(options);
    if (options.wrapper) {
      this.close();
      return new TestProcess((this.host = new Host(options)), wire.VF_FRAME_BECOME, settings, listener);
    }
    const host = this.runningHost;
    if (this.canPreload && (!this.hasPreloaded || this.slowPlugin))
      host.send(wire.VF_FRAME_PRELOAD, 0, [encodeSettings({ ...settings, shared: this.slowPlugin })]);
    this.slowPlugin = undefined;
    this.hasPreloaded = this.canPreload;
    return new TestProcess(host, wire.VF_FRAME_FORK, settings, listener);
  }
}

/** Why a process ended before its test did, in whole sentences. */
export function describeEnding({ death, refusal, hostFailure }: Ending, { choice }: Host): string {
  if (refusal?.setting === settingLetters.libraries) {
    const hint = installHint(choice.command ? 'elsewhere' : undefined);
    return `GStreamer is not installed, or cannot be loaded (${refusal.cause}). ${hint}`;
  }
  if (refusal?.setting === settingLetters.tap) {
    const fix = choice.command
      ? 'Export the host anew.'
      : 'Delete it, so that it is built again for this system.';
    const name = startSettings(choice).tap ?? 'inside the host';
    return `The tap ${name} cannot be loaded (${refusal.cause}). ${fix}`;
  }
  if (refusal) return `GStreamer could not start: ${refusal.cause}`;
  const how = death?.startsWith('signal') ? 'crashed' : 'ended early';
  return hostFailure ?? `The test's process ${how}, with ${death ?? 'exit code 0'}.`;
}

/** Resolves once GStreamer runs in `process`, and never if that ends first. */
export async function whenStarted(process: TestProcess): Promise<void> {
  const { version } = await process.ready;
  if (version[1] >= 20) return;
  const hint = process.run(installHint);
  throw new InputError(`GStreamer ${version.join('.')} is too old: 1.20 or newer is needed. ${hint}`);
}
