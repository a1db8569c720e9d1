// A worker runs one test after another. It writes nothing but temporary recordings: the command alone judges them.
import { writeSync } from 'node:fs';
import { ProcessSource } from '../../gst/process-source.js';
import { optimizeLater } from '../../support/optimize-later.js';
import { finishLine, reportChannel, workerVariable, type Job, type Report } from '../protocol.js';
import { superviseJob } from './supervise.js';

/** By the library that warms each up. What that does to a process must not reach the tests of another kind. */
const sources = new Map<string | undefined, ProcessSource>();
let staysReady = true;
let finishing = new AbortController();

function send(report: Report): void {
  if ('ending' in report) staysReady = report.ending.staysReady ?? false;
  const line = Buffer.from(`${JSON.stringify(report)}\n`);
  try {
    for (let written = 0; written < line.length;) written += writeSync(reportChannel, line, written);
  } catch {
    process.exit(1);
  }
}

/** A custom action that loops would keep this process from seeing that the command is gone. A thread still can. */
function endWithCommand(): void {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const script = `setInterval(() => {
    try { process.kill(${process.ppid}, 0); } catch { process.kill(-process.pid, 'SIGKILL'); }
  }, 200);`;
  new Worker(script, { eval: true }).unref();
}

function sourceFor({ host }: Job): ProcessSource {
  const source = sources.get(host.warmUp?.library) ?? new ProcessSource(host);
  sources.set(host.warmUp?.library, source);
  return source;
}

function exit(): void {
  for (const source of sources.values()) source.close();
  process.exit(0);
}

async function work(job: Job): Promise<void> {
  if (job.require.length > 0) endWithCommand();
  optimizeLater();
  finishing = new AbortController();
  await superviseJob(job, sourceFor(job), send, { finishSignal: finishing.signal });
  if (!staysReady) exit();
}

delete process.env[workerVariable];
let unread = '';
process.stdin.setEncoding('utf8').on('data', (text: string) => {
  const lines = (unread + text).split('\n');
  unread = lines.pop() ?? '';
  for (const line of lines) {
    if (line === finishLine) finishing.abort();
    else void work(JSON.parse(line) as Job);
  }
});
process.stdin.on('close', exit);
