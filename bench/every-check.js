// What the stream checks cost on every pad, beside what gst-validate's monitors cost.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { bare, peer, validateflow } from './contenders.js';

// A converter and two codecs, so that the checks that compare input with output run too.
const pipeline =
  'audiotestsrc wave=silence num-buffers=300000 samplesperbuffer=64 ! audioconvert ! mulawenc ! mulawdec ! identity ! fakesink';

export const everyCheck = {
  title: 'Every check on 10 pads, 300,000 buffers',
  targets: {},
  addedTargets: { 'gst-validate': 0.5 },
  setUp(folder) {
    const file = path.join(folder, 'test.validatetest');
    writeFileSync(file, `meta, args={"${pipeline}"}\n`);
    return {
      validateflow: { ...validateflow('--check-all-pads', file), output: /^1 passed/m },
      'gst-validate': peer && { command: peer, args: ['-m', '--set-test-file', file], output: /Test PASSED/ },
      limit: bare(pipeline),
    };
  },
};
