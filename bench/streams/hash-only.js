// What hashing alone adds to pass-through.js: no log is written or compared. Usage: node hash-only.js
import { hash } from 'node:crypto';
import { Transform } from 'node:stream';
import { sendChunks } from './chunks.js';

await sendChunks(
  new Transform({ transform: (chunk, encoding, done) => (hash('sha1', chunk, 'binary'), done(null, chunk)) }),
);
