// A program of the user's, with the tap in it. Each of its processes that starts GStreamer joins as a test's process.
import type { Ending, Host } from './host.js';
import { TestProcess, type ProcessListener } from './test-process.js';
import { wire, type Settings } from './wire.js';

export interface ProgramListener extends ProcessListener {
  /** None of its records has been received yet. */
  joined(process: TestProcess): void;
}

export class TracedProgram {
  /** The processes that have joined, and have not ended yet. */
  readonly processes = new Set<TestProcess>();
  /** How the process that was started has ended. Those that it started may still run. */
  readonly exited: Promise<Ending>;
  private readonly id: number;
  private markExited: (ending: Ending) => void = () => {};

  constructor(
    readonly host: Host,
    settings: Settings,
    private readonly listener: ProgramListener,
  ) {
    this.exited = new Promise((resolve) => (this.markExited = resolve));
    this.id = host.open(
      wire.VF_FRAME_SPAWN,
      { ...settings, tracing: '' },
      {
        output: (bytes, stream) => listener.output(bytes, stream),
        knock: () => this.admit(),
        exit: this.markExited,
      },
    );
  }

  /** Kills what still runs of it. */
  end(): void {
    // The program's main process goes first. Otherwise it would print errors about its children being killed.
    this.host.end(this.id);
    for (const process of this.processes) process.end();
    this.markExited({ death: 'signal SIGKILL' });
  }

  private admit(): void {
    const process = new TestProcess(
      this.host,
      wire.VF_FRAME_ADMIT,
      { args: [String(this.id)] },
      this.listener,
    );
    this.processes.add(process);
    void process.ended.then(() => {
      this.processes.delete(process);
      process.end();
    });
    this.listener.joined(process);
  }
}
