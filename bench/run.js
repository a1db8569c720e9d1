// `npm run bench [-- NAME...]`. docs/performance.md describes the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { fail } from '../scripts/commands.js';
import { packagesToRun, setUp } from '../scripts/set-up.js';
import { race } from './measure.js';
import { workloads } from './workloads.js';

const mostMegabytes = 150;
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(workloads);
const unknown = names.find((name) => !(name in workloads));
if (unknown) fail(`There is no workload "${unknown}". Use some of: ${Object.keys(workloads).join(', ')}`, 2);

setUp([...packagesToRun, 'gstreamer1.0-tools', 'time']);
// The first adds about 50 ms to every start of Node, and the second would keep expectations from being recorded.
delete process.env.NODE_EXTRA_CA_CERTS;
delete process.env.CI;

function print({ validateflow, ...others }, { targets, addedTargets = {}, mostSeconds }) {
  const figures = (name, { seconds, peak }) =>
    `  ${name.padEnd(13)}${seconds.toFixed(3).padStart(8)} s${peak.toFixed(0).padStart(6)} MB`;
  const verdict = (value, most) =>
    most === undefined ? '' : ` (target ${most}: ${value <= most ? 'met' : 'MISSED'})`;
  console.log(figures('validateflow', validateflow) + verdict(validateflow.peak, mostMegabytes));
  if (mostSeconds) console.log(`    in seconds${verdict(validateflow.seconds, mostSeconds)}`);
  for (const [name, other] of Object.entries(others)) {
    const ratio = validateflow.seconds / other.seconds;
    console.log(`${figures(name, other)}   ratio ${ratio.toFixed(2)}${verdict(ratio, targets[name])}`);
    if (!(name in addedTargets)) continue;
    const added = (validateflow.seconds - others.limit.seconds) / (other.seconds - others.limit.seconds);
    console.log(`    added to the limit: ratio ${added.toFixed(2)}${verdict(added, addedTargets[name])}`);
  }
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
for (const name of names) {
  const { title, missing, rounds = 7, setUp: prepare } = workloads[name];
  console.log(`\n${title} (${name}${missing ? `): left out, since ${missing}` : `, median of ${rounds})`}`);
  if (missing) continue;
  const root = mkdtempSync(path.join(tmpdir(), 'validateflow-bench-'));
  const newFolder = () => mkdtempSync(path.join(root, 'part-'));
  process.env.GST_VALIDATE_LOGSDIR = newFolder();
  try {
    print(race(prepare(newFolder(), newFolder), rounds, root), workloads[name]);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
