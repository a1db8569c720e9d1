import { expect, test } from 'vitest';
import { createProject, testFile, wording } from '../support/project.js';

/** Uses its folder in a pipeline, a URI, a quoted config, an include and an action. */
const usesItsFolder = `meta,
  handles-states=true,
  args = {
    "filesrc location=$(test_dir)/input ! fakesink name=plain \\
     filesrc location=\\"$(test_dir)/input\\" ! fakesink name=quoted \\
     giosrc location=file://$(test_dir)/input ! fakesink name=uri \\
     filesrc name=late ! fakesink name=set",
  },
  configs = {
    "$(validateflow), pad=plain:sink, buffers-checksum=raw-text",
    "$(validateflow), pad=quoted:sink, buffers-checksum=raw-text",
    "validateflow, pad=uri:sink, buffers-checksum=raw-text, expectations-dir=$(test_dir)/$(test_name)",
    [validateflow, pad=set:sink, buffers-checksum=raw-text, expectations-dir="$(test_dir)/bracketed"],
  }
include, location="$(test_dir)/steps.scenario"
`.replaceAll('=raw-text', '=raw-text, logged-event-types={eos}');

test.each([
  'two words',
  'a,b;c=d',
  `it's "quoted"`,
  '$HOME $(test_dir)',
  'Vidéos 日本語',
  'copy (2) [old] {a,b}',
  '#1! 100% *?',
  'back\\slash',
  '-dash',
])('a test works in a folder and a file named %s', async (name) => {
  const file = `${name}/${name}.validatetest`;
  const project = createProject({
    [file]: usesItsFolder,
    [`${name}/input`]: 'hello',
    [`${name}/steps.scenario`]: 'set-properties, late::location="$(test_dir)/input"\nplay\n',
    'else where/.keep': '',
  });
  const recorded = await project.run([`./${file}`]);
  expect(recorded.test.outcome, wording(recorded.test)).toBe('skipped');
  const logs = project.list().filter((path) => path.endsWith('-expected'));
  expect(logs).toHaveLength(4);
  for (const log of logs) {
    expect(log.startsWith(`${name}/`), log).toBe(true);
    expect(project.read(log)).toContain('content=hello');
  }

  for (const [folder, argument] of [
    [name, '.'],
    ['else where', `../${name}`],
    ['else where', project.path(file)],
  ]) {
    const { tests } = await project.run([argument], { cwd: project.path(folder) });
    expect(tests.map(({ outcome }) => outcome)).toEqual(['passed']);
  }
});

test('a test whose extension is in capitals is found, and its expectations are its own', async () => {
  const project = createProject({ 'A.VALIDATETEST': testFile({ flows: ['pad=sink:sink'] }) });
  await project.run();
  const { test, report } = await project.run(['--unreferenced', 'fail', '.']);
  expect([test.outcome, report.messages]).toEqual(['passed', []]);
});
