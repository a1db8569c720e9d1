// The tests and scenarios of GStreamer Editing Services, beside a ges-launch-1.0 that was built with gst-validate.
import { cpSync } from 'node:fs';
import path from 'node:path';
import { corpus, here } from './contenders.js';

const peer = process.env.GES_LAUNCH_BIN;

/** Runs `command` on each file, two at a time. It fails if one of them does. */
const onEach = (files, command) => `${files} | xargs -0 -P 2 -n 1 ${command}`;
const tests = `find "$TESTS" -name '*.validatetest' -print0`;
const scenarios = `find "$TESTS/library" -name '*.scenario' -print0`;

export const timelines = {
  title: '12 timeline tests and 5 scenarios, 2 jobs',
  targets: { 'ges-launch': 1 },
  missing: corpus ? undefined : 'VALIDATEFLOW_CORPUS is not set',
  setUp(folder) {
    const env = {
      TESTS: path.join(folder, 'tests'),
      NODE: process.execPath,
      OURS: here('../dist/validateflow.cjs'),
      PEER: peer,
    };
    cpSync(path.join(corpus, 'ges'), env.TESTS, { recursive: true });
    const shell = (...steps) => ({ command: 'sh', args: ['-c', steps.join(' && ')], env });
    const [ours, theirs] = ['"$NODE" "$OURS"', '"$PEER" --no-interactive --mute'];
    return {
      validateflow: {
        ...shell(`${ours} run -j 2 "$TESTS"`, onEach(scenarios, `${ours} ges --mute --set-scenario`)),
        output: /^12 passed/m,
      },
      'ges-launch':
        peer &&
        shell(onEach(tests, `${theirs} --set-test-file`), onEach(scenarios, `${theirs} --set-scenario`)),
    };
  },
};
