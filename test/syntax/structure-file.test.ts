import { symlinkSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { limits } from '../../src/support/limits.js';
import { StructureFiles } from '../../src/syntax/structure-file.js';
import { createProject } from '../support/project.js';
import { refusal } from './helpers.js';

const include = (name) => `include, location="${name}"\n`;
const read = (project, name = 'main') =>
  new StructureFiles({ folders: [project.path('shared')] }).read(project.path(name));
const names = (structures) => structures.map(({ name }) => name);

test('an include is found beside its file first, then in the folders', () => {
  const project = createProject({
    main: `first\n${include('sub/a')}last`,
    'sub/a': include('b') + include('c'),
    'sub/b': '\nbeside',
    'shared/b': 'hidden',
    'shared/c': 'shared',
  });
  const structures = read(project);
  expect(names(structures)).toEqual(['first', 'beside', 'shared', 'last']);
  expect(structures[1].location).toEqual({ file: project.path('sub/b'), line: 2 });
});

test('a cycle is named, even through a link', () => {
  const project = createProject({ main: include('a'), a: include('link') });
  symlinkSync('main', project.path('link'));
  expect(refusal(() => read(project)).reason).toContain(['main', 'a', 'main'].map(project.path).join(' -> '));
});

test.each([
  [include('absent'), 'it does not exist'],
  [include('.'), 'it is not a file'],
  [include('/dev/zero'), 'it is not a file'],
  ['include', 'include needs a file'],
])('%j is refused at its line', (text, reason) => {
  const project = createProject({ main: `play\n${text}` });
  const error = refusal(() => read(project));
  expect(error.location).toEqual({ file: project.path('main'), line: 2 });
  expect(error.reason).toContain(reason);
});

test('includes nest up to the limit', () => {
  const last = limits.includeDepth + 1;
  const project = createProject({ [`f${last}`]: 'end' });
  for (let index = 0; index < last; index++) project.write(`f${index}`, include(`f${index + 1}`));
  expect(names(read(project, 'f1'))).toEqual(['end']);
  expect(refusal(() => read(project, 'f0')).reason).toContain(`limit of ${limits.includeDepth}`);
});

test('includes cannot multiply without bound', () => {
  const project = createProject({ f20: 'end' });
  for (let index = 0; index < 20; index++) project.write(`f${index}`, include(`f${index + 1}`).repeat(10));
  expect(refusal(() => read(project, 'f0')).reason).toContain(`limit of ${limits.includedFiles} files`);
});

test('the size limit counts a file with its includes, and a larger file is never read', () => {
  const project = createProject({ main: include('full'), full: 'play'.padEnd(limits.fileBytes), huge: '' });
  truncateSync(project.path('huge'), 2 ** 33);
  expect(names(read(project, 'full'))).toEqual(['play']);
  for (const name of ['main', 'huge'])
    expect(refusal(() => read(project, name)).reason).toContain('limit of 8 MiB');
});
