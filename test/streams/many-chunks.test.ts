// Past some thousands of small chunks, they are hashed and logged in batches.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { createFlow } from '../../src/index.js';
import { createProject } from '../support/project.js';

test.for(['sha1', 'sha512'])('every %s, label and checkpoint stays right and in order', async (algorithm) => {
  const project = createProject();
  const flow = createFlow({ expectationsDir: project.path('expected'), logsDir: project.path('logs') });
  const point = flow.point('many', {
    buffersChecksum: algorithm,
    readChunk: ({ content, isKey }) => ({ content, flags: isKey ? ['header'] : [] }),
  });
  const lines = [];
  const reused = Buffer.alloc(5000);
  for (let index = 0; index < 90_000; index++) {
    reused.writeUInt32LE(index);
    const size = index % 30_011 === 0 ? 5000 : index > 80_000 ? index % 4097 : index % 70;
    const content = index % 7 === 0 ? `é${index}` : reused.subarray(0, size);
    point.write({ content, isKey: index % 5 === 0 });
    lines.push(
      `buffer: checksum=${createHash(algorithm).update(content).digest('hex')}${index % 5 === 0 ? ', flags=header' : ''}`,
    );
    if (index % 25_000 !== 1) continue;
    flow.checkpoint(`after ${index}`);
    lines.push('', `CHECKPOINT: after ${index}`, '');
  }
  point.end();
  project.write('expected/log-many-expected', `${lines.join('\n')}\nevent eos: (no structure)\n`);
  expect((await flow.verify()).outcome).toBe('passed');
});

test.for([
  ['sha1', 130],
  ['sha1', 900],
  ['md5', 130],
  [false, 130],
])('plain chunks keep their lines with the checksum %s, in sizes up to %i', async ([algorithm, sizes]) => {
  const project = createProject();
  const flow = createFlow({ expectationsDir: project.path('expected'), logsDir: project.path('logs') });
  const point = flow.point('many', { buffersChecksum: algorithm });
  const source = Buffer.from(Array.from({ length: 5000 }, (_, index) => index * 31 + (index >> 8)));
  const lines = [];
  for (let index = 0; index < 30_003; index++) {
    const chunk = source.subarray(index % 701).subarray(0, index % 4999 === 0 ? 4096 : index % sizes);
    point.write(chunk);
    lines.push(
      `buffer: ${algorithm ? `checksum=${createHash(algorithm).update(chunk).digest('hex')}` : '(empty)'}`,
    );
    if (index !== 21_001) continue;
    flow.event('many', 'mark');
    lines.push('event mark: (no structure)');
  }
  point.end();
  project.write('expected/log-many-expected', `${lines.join('\n')}\nevent eos: (no structure)\n`);
  expect((await flow.verify()).outcome).toBe('passed');
});
