// What scripts/platforms.js has installed, and the corpus to run on it.
import { cpSync } from 'node:fs';
import path from 'node:path';
import { createProject, root } from '../support/project.js';

export const installed = (...names) => path.join(root, 'build/platforms', ...names);

/** A project with a copy of these parts of the corpus. */
export function copyOfCorpus(parts, overlay) {
  const corpus = process.env.VALIDATEFLOW_CORPUS;
  if (!corpus) throw new Error('Set VALIDATEFLOW_CORPUS to the folder of the corpus.');
  const project = createProject();
  for (const source of overlay ? [corpus, path.join(corpus, overlay)] : [corpus]) {
    for (const part of parts) cpSync(path.join(source, part), project.path(part), { recursive: true });
  }
  return project;
}

export const notPassed = ({ tests }) => tests.filter(({ outcome }) => outcome !== 'passed');
export const platformsOf = ({ tests }) => [
  ...new Set(tests.map(({ platform }) => `${platform.gstreamer} ${platform.architecture}`)),
];
