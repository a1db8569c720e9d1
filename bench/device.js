// A tiny test on a device, where the round trips are nearly all of the cost.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { here, node, validateflow } from './contenders.js';
import { runOnce } from './measure.js';

const pipeline =
  'videotestsrc num-buffers=3 ! video/x-raw,format=I420,width=64,height=48 ! fakesink name=sink';

export const device = {
  title: 'A test of three frames through --host, with 10 ms added to each round trip',
  targets: {},
  mostSeconds: 1.5,
  setUp(folder) {
    const [file, host] = ['test.validatetest', 'host'].map((name) => path.join(folder, name));
    const flow = '$(validateflow), pad=sink:sink, buffers-checksum=sha1';
    writeFileSync(file, `meta, args={"${pipeline}"}, configs={"${flow}"}\n`);
    runOnce(node(here('../dist/validateflow.cjs'), 'export-host', host));
    runOnce(validateflow('-u', file));
    const delayed = (milliseconds) => {
      const words = [process.execPath, here('slow-link.js'), String(milliseconds), host];
      const command = words.map((word) => JSON.stringify(word)).join(' ');
      return { ...validateflow('--host', command, file), output: /^1 passed/m };
    };
    return { validateflow: delayed(10), '1 ms added': delayed(1) };
  },
};
