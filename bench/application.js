// What the tap costs a program that it is loaded into.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { bare, validateflow } from './contenders.js';
import { runOnce } from './measure.js';

const untapped = bare(
  'audiotestsrc wave=silence num-buffers=1000000 samplesperbuffer=64 ! fakesink name=sink',
);

export const application = {
  title: '1,000,000 small buffers in an application',
  targets: { limit: 1.5 },
  setUp(folder) {
    const file = path.join(folder, 'test.validatetest');
    const args = [untapped.command, ...untapped.args].map((word) => `"${word}"`).join(', ');
    const flow = '$(validateflow), pad=sink:sink, record-buffers=true';
    writeFileSync(file, `meta, tool=application, args={${args}}, configs={"${flow}"}\n`);
    runOnce(validateflow('-u', file));
    return { validateflow: { ...validateflow(file), output: /^1 passed/m }, limit: untapped };
  },
};
