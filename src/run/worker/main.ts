// The process of one test. It starts GStreamer while its parent still reads the test, and writes
// nothing but temporary recordings: the parent alone judges them.
import { readSync, writeSync } from 'node:fs';

import { preloadKoffi } from '../../gst/library.js';
import { resumeMainContext } from '../../gst/main-context.js';
import { startThread } from '../../gst/tap/queue.js';
import { InputError } from '../../support/input-error.js';
import { channel, workerVariable, type Job, type Report } from '../protocol.js';
import { initializeTrusting } from './registry-stamp.js';
import { runJob } from './run-job.js';

function send(report: Report): void {
  const line = Buffer.from(`${JSON.stringify(report)}\n`);
  for (let written = 0; written < line.length;) written += writeSync(channel, line, written);
}

function receiveJob(): Job {
  const parts: Buffer[] = [];
  while (parts.at(-1)?.at(-1) !== 0x0a) {
    const part = Buffer.allocUnsafe(1 << 16);
    const size = readSync(channel, part);
    if (size === 0) process.exit(0);
    parts.push(part.subarray(0, size));
  }
  return JSON.parse(Buffer.concat(parts).toString()) as Job;
}

function fail(error: unknown): never {
  const isInput = error instanceof InputError;
  const text = isInput
    ? error.reason
    : `The test's process failed: ${error instanceof Error ? error.stack : String(error)}`;
  send({ message: { level: 'error', text, location: isInput ? error.location : undefined } });
  process.exit(1);
}

async function main(): Promise<void> {
  const trustedStamp = process.env[workerVariable] ?? '';
  delete process.env[workerVariable];
  let job: Job;
  try {
    preloadKoffi();
    send({ registryStamp: initializeTrusting(trustedStamp) });
    resumeMainContext();
  } finally {
    // Even after a failure: a job that nobody takes breaks the channel, and the message with it.
    job = receiveJob();
  }
  startThread('tap', 'vf_exit_on_hangup', BigInt(channel));
  // A test that waits for ever must stay alive, so that its parent can say what it waited for.
  setInterval(() => {}, 2 ** 30);
  send({ completion: await runJob(job, send, fail) });
  process.exit(0);
}

process.on('uncaughtException', fail);
main().catch(fail);
