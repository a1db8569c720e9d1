// The work that both programs share: small chunks from a generator, through `middle`, into a sink.
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

function* smallChunks(count) {
  for (let index = 0; index < count; index++) {
    const chunk = Buffer.allocUnsafe(32).fill(0);
    chunk.writeUInt32LE(index);
    yield chunk;
  }
}

export async function sendChunks(middle, count = 1_000_000) {
  const sink = new Writable({ write: (chunk, encoding, done) => done() });
  await pipeline(Readable.from(smallChunks(count)), middle, sink);
}
