// The executable file. It starts one of two bundles: the command, or the worker that runs a test.
import path from 'node:path';
import { workerVariable } from '../src/run/protocol.js';
import { handover, spawnWorker } from '../src/run/spawn-worker.js';
import { compileCached } from './code-cache.js';

const isWorker = Boolean(process.env[workerVariable]);
const runsTests =
  process.argv[2] === 'run' || process.argv.some((word) => word.startsWith('--set-test-file'));
// The first test's process starts now, side by side with this one.
if (runsTests && !isWorker) handover.validateflowWorker = spawnWorker(__filename);

const bundle = path.join(__dirname, isWorker ? 'worker.cjs' : 'cli.cjs');
type Bundle = (load: NodeJS.Require, folder: string) => void;
(compileCached(bundle, isWorker || runsTests).runInThisContext() as Bundle)(require, __dirname);
