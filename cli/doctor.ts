import type { CommandModule } from 'yargs';
import { diagnose, type Diagnosis } from '../src/gst/diagnose.js';
import { chooseDevice } from '../src/host/choose-device.js';
import { exitCodes } from './exit-codes.js';
import { runOptions } from './run-options.js';

const labels = { ok: 'ok', absent: 'absent', broken: 'BROKEN' } as const;

function describe({ state, subject, details }: Diagnosis): string {
  const heading = `${labels[state].padEnd(8)}${subject.padEnd(12)}`;
  return heading + details.replaceAll('\n', `\n${' '.repeat(heading.length)}`);
}

export const doctorCommand: CommandModule<object, { host: string | undefined }> = {
  command: 'doctor',
  describe: 'Show the host and the GStreamer in use, and how to install what is missing',
  builder: (yargs) => yargs.option('host', runOptions.host),
  async handler({ host }) {
    const diagnoses = await diagnose(chooseDevice({ host }));
    const canRun = diagnoses.every(({ state }) => state !== 'broken');
    const verdict = canRun
      ? 'Pipeline tests can run.'
      : 'Pipeline tests cannot run. The stream library needs neither GStreamer nor the host.';
    console.log(`${diagnoses.map(describe).join('\n')}\n\n${verdict}`);
    process.exitCode = canRun ? exitCodes.success : exitCodes.failure;
  },
};
