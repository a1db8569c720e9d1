// An exported host on this machine, as the stand-in for a device.
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect } from 'vitest';
import { createProject } from './project.js';

/** Exports a host for the tests of one file, and returns its path. */
export function exportedHost(...options) {
  const project = createProject({}, afterAll);
  beforeAll(async () => {
    const result = await project.cli(['export-host', 'host', ...options]);
    expect(result.code, result.all).toBe(0);
  });
  return project.path('host');
}

export const commandLine = (words) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');

/** The ids of the processes whose command line starts with these words. */
export function processesOf(...words) {
  const startsSo = (pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8').startsWith(`${words.join('\0')}\0`);
    } catch {
      return false;
    }
  };
  return readdirSync('/proc').map(Number).filter(startsSo);
}

/** For `expect.poll`: only a guard against hangs. */
export const patiently = { timeout: 100_000, interval: 50 };

/** Resolves once a buffer has reached the log of a test that is running. */
export function whenRecording(project) {
  const hasBuffers = (file) => project.read(`logs/${file}`).includes('buffer: checksum=');
  return expect.poll(() => project.list('logs').some(hasBuffers), patiently).toBe(true);
}
