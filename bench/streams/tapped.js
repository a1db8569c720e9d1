// Logs every chunk, then verifies the log. Usage: node tapped.js EXPECTATIONS_FOLDER sha1|none [record]
import { PassThrough } from 'node:stream';
import { createFlow } from 'validateflow';
import { sendChunks } from './chunks.js';

const [expectationsDir, checksum, mode] = process.argv.slice(2);
const generateExpectations = mode === 'record';
// A benchmark records its own expectation, in CI too.
if (generateExpectations) delete process.env.CI;

const flow = createFlow({
  expectationsDir,
  generateExpectations,
  buffersChecksum: checksum !== 'none' && checksum,
});
await sendChunks(flow.tap('chunks', new PassThrough()));
await flow.verify();
