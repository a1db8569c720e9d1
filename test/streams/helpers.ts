import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { createFlow } from '../../src/streams/create-flow.js';
import { createProject } from '../support/project.js';

export const sha1 = (content) => createHash('sha1').update(content).digest('hex');
export const eos = 'event eos: (no structure)';
export const cancel = 'event cancel: (no structure)';
export const text = (content) => `buffer: content=${content}`;

/** A temporary project whose flows all share one folder of expectations, outside CI. */
export function flowProject() {
  vi.stubEnv('CI', undefined);
  onTestFinished(() => void vi.unstubAllEnvs());
  const project = createProject();
  const places = { expectationsDir: project.path('flows'), logsDir: project.path('logs') };
  return { ...project, flow: (settings = {}) => createFlow({ ...places, ...settings }) };
}

/** Runs `feed` on a new flow, and returns the lines of each log by the name of its point. */
export async function logsOf(feed, settings = { buffersChecksum: 'raw-text' }) {
  const flow = flowProject().flow(settings);
  await feed(flow);
  const { flows } = await flow.verify();
  const linesOf = (file) => readFileSync(file, 'utf8').split('\n').filter(Boolean);
  return Object.fromEntries(flows.map(({ pad, expectationFile }) => [pad, linesOf(expectationFile)]));
}

export function writeAll(flow, name, chunks, options) {
  const point = flow.point(name, options);
  for (const chunk of chunks) point.write(chunk);
  point.end();
}

/** The buffer lines for `chunks`. */
export async function linesFor(chunks, options = {}) {
  const { out } = await logsOf((flow) => writeAll(flow, 'out', chunks), options);
  return out.slice(0, -1);
}

export async function collect(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push(chunk);
  return all;
}
