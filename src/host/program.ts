// Runs a program through a host, which ends it and all that it started however Node itself ends.
import { Host, type Ending } from './host.js';
import { currentProcess } from './test-process.js';
import { wire, type Settings } from './wire.js';

export interface Program {
  readonly ended: Promise<Ending>;
  /** Also kills what it left running. `ended` then resolves, if it has not. */
  kill(): void;
}

/** On Node's own machine. It prints to the output of the current test, and lives as long as that test at most. */
export function runProgram(settings: Settings): Program {
  const test = currentProcess();
  const isLocal = !test.host.choice.command && !test.host.choice.wrapper;
  const host = isLocal ? test.host : new Host();
  let exit: (ending: Ending) => void = () => {};
  const ended = new Promise<Ending>((resolve) => (exit = resolve));
  // What was set for the host alone must not reach the program.
  const restored = Object.keys(host.choice.environment ?? {}).map(
    (name) => [name, process.env[name]] as const,
  );
  const variables = { ...Object.fromEntries(restored), ...settings.variables };
  const id = host.open(
    wire.VF_FRAME_SPAWN,
    { ...settings, variables },
    {
      output: (bytes, stream) => test.listener.output(bytes, stream),
      exit,
    },
  );
  const kill = (): void => {
    if (isLocal) host.end(id);
    else host.close();
    exit({ death: 'signal SIGKILL' });
  };
  test.atEnd(kill);
  return { ended, kill };
}
