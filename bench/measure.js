// Times whole processes side by side.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';

/** A contender is `{ command, args, env, code, output }`: `code` and `output` say how a good run ends. */
export function runOnce({ command, args, env, code = 0, output }, wrapper = []) {
  const [file, ...rest] = [...wrapper, command, ...args];
  const start = performance.now();
  const result = spawnSync(file, rest, {
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - start) / 1000;
  const printed = `${result.stdout}${result.stderr}`;
  // A run that recorded, or broke off, would be timed doing other work.
  if (result.status !== code || (output && !output.test(printed))) {
    throw new Error(
      `${command} ${args.join(' ')} ended with ${result.error ?? result.status}:\n${printed.slice(-2000)}`,
    );
  }
  return seconds;
}

/** In MB, of the largest process that the command starts. */
function peakMemory(contender, folder) {
  const file = path.join(folder, 'peak');
  runOnce(contender, ['/usr/bin/time', '-q', '-f', '%M', '-o', file]);
  return (Number(readFileSync(file, 'utf8')) * 1024) / 1e6;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The run that measures memory also warms the caches. The order of the timed ones turns each round. */
export function race(contenders, rounds, folder) {
  const entries = Object.entries(contenders)
    .filter(([, contender]) => contender)
    .map(([name, contender]) => ({ name, contender, peak: peakMemory(contender, folder), times: [] }));
  for (let round = 0; round < rounds; round++) {
    for (const entry of round % 2 ? entries.toReversed() : entries)
      entry.times.push(runOnce(entry.contender));
  }
  return Object.fromEntries(entries.map(({ name, peak, times }) => [name, { seconds: median(times), peak }]));
}
