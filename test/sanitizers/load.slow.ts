// What the corpus is too small for: a full queue, hashing on other cores, and many threads at once.
import { expect, test } from 'vitest';
import { createProject, testFile, wording } from '../support/project.js';
import { sanitizedHost, sanitizerNames } from './helpers.js';

const video = 'videotestsrc pattern=ball num-buffers=40 ! video/x-raw,format=I420,width=640,height=480';
const audio = 'audiotestsrc samplesperbuffer=64 num-buffers=40000 ! audio/x-raw,format=S16LE,channels=1';
const steady = 'logged-fields="buffer={pts, checksum}"';
const heavyTest = testFile({
  pipeline: `${video} ! tee name=t ! queue ! fakesink name=a t. ! queue ! fakesink name=b ${audio} ! fakesink name=c`,
  flows: [
    `pad=a:sink, buffers-checksum=sha1, ${steady}`,
    `pad=b:sink, buffers-checksum=sha512, ${steady}`,
    'pad=c:sink, buffers-checksum=md5',
  ].map((flow) => `${flow}, logged-event-types={caps, segment, eos}`),
});

async function checkWith(host) {
  const project = createProject({ 'heavy.validatetest': heavyTest });
  expect((await project.run()).test.outcome).toBe('skipped');
  return (await project.run(['--timeout', '300', '.'], { env: host.env })).test;
}

test.each(sanitizerNames)('a heavy stream passes under %s', async (name) => {
  const host = sanitizedHost(name);
  const result = await checkWith(host);
  expect(host.reports()).toBe('');
  expect(result.outcome, wording(result)).toBe('passed');
});

// Silence above means something only if the sanitizer would speak.
test.each([
  [
    'AddressSanitizer',
    'heap-buffer-overflow',
    ['tap/calls.c', 'sizeof *call + command.size', 'sizeof *call - 8 + command.size'],
  ],
  [
    'AddressSanitizer',
    'heap-use-after-free',
    ['host/peers.c', '  free(peer);', '  free(peer), free(peer->next);'],
  ],
  [
    'ThreadSanitizer',
    'data race',
    [
      'tap/queue.c',
      'pthread_mutex_lock(&filling);\n  copy_in',
      'is_urgent = 1;\n  pthread_mutex_lock(&filling);\n  copy_in',
    ],
  ],
])('%s finds a planted bug', async (name, finding, bug) => {
  const host = sanitizedHost(name, bug);
  await checkWith(host);
  expect(host.reports()).toContain(finding);
});
