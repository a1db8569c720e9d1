// gst-validate-launcher as a contender.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { peer } from './contenders.js';

/** `steps` are the lines of Python that give its `manager` the tests. Undefined where there is no launcher. */
export function launcher(folder, steps, output, env = {}) {
  const program = peer && path.join(path.dirname(peer), 'gst-validate-launcher');
  if (!program || !existsSync(program)) return undefined;
  const suite = path.join(folder, 'suite.py');
  const lines = [
    'from launcher.apps.gstvalidate import *',
    'from launcher.baseclasses import MediaFormatCombination',
    'TEST_MANAGER = "validate"',
    'def setup_tests(manager, options):',
    ...[...steps, 'return True'].map((step) => `    ${step}`),
  ];
  writeFileSync(suite, `${lines.join('\n')}\n`);
  return {
    command: program,
    args: [suite, '-j', '2', '--mute', '--main-dir', path.join(folder, 'launcher')],
    env: { PATH: `${path.dirname(peer)}:${process.env.PATH}`, ...env },
    output,
  };
}
