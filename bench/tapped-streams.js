// A tapped Node stream against a bare PassThrough.
import { here, node } from './contenders.js';
import { runOnce } from './measure.js';

function tapping(folder, checksum) {
  const tapped = (...more) => node(here('streams/tapped.js'), folder, checksum, ...more);
  runOnce(tapped('record'));
  return { validateflow: tapped(), limit: node(here('streams/pass-through.js')) };
}

export const tappedStreams = {
  stream: {
    title: '1,000,000 chunks of a Node stream',
    targets: { limit: 2 },
    setUp: (folder) => ({ ...tapping(folder, 'sha1'), 'hashing only': node(here('streams/hash-only.js')) }),
  },
  unhashed: {
    title: 'The same chunks, without checksums',
    targets: { limit: 1.3 },
    setUp: (folder) => tapping(folder, 'none'),
  },
};
