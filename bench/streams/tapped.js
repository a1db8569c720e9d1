// Hashes and logs every chunk, then verifies the log. Usage: node tapped.js EXPECTATIONS_FOLDER [record]
import { PassThrough } from 'node:stream';
import { createFlow } from 'validateflow';
import { sendChunks } from './chunks.js';

const [expectationsDir, mode] = process.argv.slice(2);
const generateExpectations = mode === 'record';
// A benchmark records its own expectation, in CI too.
if (generateExpectations) delete process.env.CI;

const flow = createFlow({ expectationsDir, generateExpectations });
await sendChunks(flow.tap('chunks', new PassThrough()));
await flow.verify();
