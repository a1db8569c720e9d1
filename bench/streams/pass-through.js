// The limit for tapped.js. Usage: node pass-through.js
import { PassThrough } from 'node:stream';
import { sendChunks } from './chunks.js';

await sendChunks(new PassThrough());
