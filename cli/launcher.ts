// The executable file. It picks a bundle and starts it from V8's code cache, which spares compiling it.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { workerVariable } from '../src/run/protocol.js';
import { handover, spawnWorker } from '../src/run/spawn-worker.js';

const isWorker = Boolean(process.env[workerVariable]);
const runsTests =
  process.argv[2] === 'run' || process.argv.some((word) => word.startsWith('--set-test-file'));
// The first test's process starts now, side by side with this one.
if (runsTests && !isWorker) handover.validateflowWorker = spawnWorker(__filename);

const bundle = path.join(__dirname, isWorker ? 'worker.cjs' : 'cli.cjs');
const source = readFileSync(bundle, 'utf8');

/** V8 refuses a cache of another Node, but not one of another source. So both start with the source's hash. */
function readCache(): Buffer | undefined {
  try {
    const cache = readFileSync(`${bundle}.cache`);
    const firstLine = source.slice(0, source.indexOf('\n'));
    return cache.toString('utf8', 0, firstLine.length) === firstLine
      ? cache.subarray(firstLine.length)
      : undefined;
  } catch {
    return undefined;
  }
}

type Bundle = (load: NodeJS.Require, folder: string) => void;
(new Script(source, { filename: bundle, cachedData: readCache() }).runInThisContext() as Bundle)(
  require,
  __dirname,
);
