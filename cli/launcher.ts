// The executable file. It starts one of two bundles: the command, or a worker that runs tests.
import path from 'node:path';
import { timelineWarmUp } from '../src/kinds/timeline/warm-up.js';
import { spawnWorker, startHostEarly, type EarlyStart } from '../src/run/early-start.js';
import { workerVariable } from '../src/run/protocol.js';
import { compileCached } from './code-cache.js';

const words = process.argv.slice(2);
const isWorker = Boolean(process.env[workerVariable]);
const runsTests =
  ['run', 'ges'].includes(words[0] ?? '') || words.some((word) => word.startsWith('--set-test-file'));

/** Starts a host or a worker, by a guess made before the options are parsed. After a wrong guess it is killed. */
function startEarly(): EarlyStart {
  const isOneTest = words[0] === 'ges' || words.filter((word) => word.endsWith('.validatetest')).length === 1;
  const needsWorker = words.some((word) =>
    /^--(require|host|wrapper|check-leaks|re[pt]|watch)(?!orter)/.test(word),
  );
  return isOneTest && !needsWorker && !process.env.VALIDATEFLOW_HOST
    ? { link: startHostEarly(words[0] === 'ges' ? timelineWarmUp : undefined) }
    : { worker: spawnWorker(__filename) };
}

const earlyStart = runsTests && !isWorker ? startEarly() : {};
const bundle = path.join(__dirname, isWorker ? 'worker.cjs' : 'cli.cjs');
type Bundle = (load: NodeJS.Require, folder: string, early: EarlyStart) => void;
const purpose = isWorker ? 'worker' : words[0] === 'ges' ? 'timeline' : earlyStart.worker ? 'suite' : 'test';
const script = compileCached(bundle, purpose, isWorker || runsTests);
(script.runInThisContext() as Bundle)(require, __dirname, earlyStart);
