import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { buildPlugin } from '../support/plugin.js';
import { createProject, frames, testFile } from '../support/project.js';

export const expectation = 'expected/log-sink-sink-expected';
export const oldContent = 'event eos: (no structure)\n';
export const flow = 'pad=sink:sink, record-buffers=true, expectations-dir="$(test_dir)/expected"';

/** A source that logs about 70 bytes for each of `count` buffers. */
export const manyBuffers = (count) =>
  `audiotestsrc wave=silence samplesperbuffer=64 num-buffers=${count} ! audio/x-raw,format=S16LE,rate=8000,channels=1 ! fakesink name=sink`;

export const throughFaulty = (properties) => `${frames(5)} ! faulty ${properties} ! fakesink name=sink`;

/** Builds faulty.c, and returns the environment in which GStreamer finds it. */
export const faultyPlugin = () => buildPlugin(path.join(import.meta.dirname, 'faulty.c'));

/** The living processes that a project started, known by the environment that they inherit from it. */
export function processesOf(project) {
  const carriesMark = (pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'utf8').includes(`TMPDIR=${project.path('tmp')}\0`);
    } catch {
      return false;
    }
  };
  return readdirSync('/proc').map(Number).filter(Boolean).filter(carriesMark);
}

export function kill(pid, signal = 'SIGKILL') {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** A project with one test of `pipeline`, a stored expectation, and a temporary folder of its own. */
export function faultProject(pipeline, { env = {}, actions } = {}) {
  const project = createProject({
    'a.validatetest': testFile({ pipeline, flows: [flow], actions }),
    [expectation]: oldContent,
  });
  mkdirSync(project.path('tmp'));
  const { environment } = project;
  project.environment = (extra) => environment({ TMPDIR: project.path('tmp'), ...env, ...extra });
  onTestFinished(() => processesOf(project).forEach((pid) => kill(pid)));
  return project;
}

/** Resolves to the process id of a `faulty announce=fifo`, once it hangs. */
export function announcement(project) {
  execFileSync('mkfifo', [project.path('fifo')]);
  return readFile(project.path('fifo'), 'utf8').then(Number);
}

// Orphans are not our children, so no event tells of their end.
export const processesEnd = (project) =>
  vi.waitFor(() => expect(processesOf(project)).toEqual([]), { timeout: 60_000, interval: 5 });

export const temporaryFiles = (project) =>
  project.list().filter((file) => file.endsWith('.tmp') || file.startsWith('tmp/'));

export async function expectNothingLeft(project) {
  await processesEnd(project);
  expect(temporaryFiles(project)).toEqual([]);
}

export async function expectNoHarm(project) {
  await expectNothingLeft(project);
  expect(project.list('expected')).toEqual([path.basename(expectation)]);
  expect(project.read(expectation)).toBe(oldContent);
}
