// A worker's later timelines are forked from a host that has loaded libges.
import { expect, test } from 'vitest';
import { createProject, testFile, wording } from '../../support/project.js';
import { checksums, timelineTest } from './helpers.js';

// The host starts the command, and so is its parent.
const noteLibraries = (name) => `run-command, argv={sh, -c, "cat /proc/$PPID/maps > ${name}.maps"}`;

const timeline = (name) =>
  timelineTest({
    args: ['+test-clip', 'circular', 'duration=1.0'],
    meta: ['handles-states=true'],
    flows: [checksums],
    actions: [noteLibraries(name), 'play'],
  });
const pipeline = (name) => testFile({ meta: 'handles-states=true', actions: [noteLibraries(name), 'play'] });

test('a timeline gives the same log from a warm host, and no other kind of test gets libges', async () => {
  const project = createProject({
    'a.validatetest': timeline('a'),
    'b.validatetest': pipeline('b'),
    'c.validatetest': timeline('c'),
    'd.validatetest': pipeline('d'),
  });
  const { tests } = await project.run(['-j', '1', '.']);
  const outcomes = tests.map(({ outcome }) => outcome);
  expect(outcomes, tests.map(wording).join('\n')).toEqual(['skipped', 'passed', 'skipped', 'passed']);
  const [cold, warm] = ['a', 'c'].map((name) =>
    project.read(`${name}/flow-expectations/log-sink-sink-expected`),
  );
  expect(cold.match(/^buffer.*dur=0:00:00.100000000/gm)).toHaveLength(10);
  expect(warm).toBe(cold);
  const hasLibges = (name) => project.read(`${name}.maps`).includes('libges');
  expect(['a', 'c', 'd'].map(hasLibges)).toEqual([false, true, false]);
  expect(project.read('d.maps')).toContain('libgstreamer');
});

const runEmpty = (project, env) =>
  project.cli(['ges', '--mute', '--set-scenario', 'a.scenario'], { env }).then(({ code, all }) => {
    expect(code, all).toBe(0);
  });

test.each([
  ['with', { 'python/opentimelineio.py': '' }, true],
  ['without', { 'python/opentimelineio.py': 'raise ImportError()' }, false],
])(
  "%s OpenTimelineIO, libges gets Python's bindings only if it can use them",
  async (_, files, isImported) => {
    const project = createProject({
      'a.scenario': 'description, handles-states=true\nstop\n',
      'python/gi.py': "open('imported', 'w').close()\nraise ImportError()",
      ...files,
    });
    await runEmpty(project, { PYTHONPATH: project.path('python') });
    expect(project.list().includes('imported')).toBe(isImported);
  },
);

test.each([
  [undefined, /arena_max=1/, 'unset'],
  ['glibc.malloc.arena_max=4', /^GLIBC_TUNABLES=glibc.malloc.arena_max=4$/, 'glibc.malloc.arena_max=4'],
])("with GLIBC_TUNABLES as %s, a command gets the user's own", async (own, ofHost, ofCommand) => {
  const project = createProject({
    'a.scenario': 'description, handles-states=true\nrun-command, argv={sh, note.sh}\nstop\n',
    'note.sh': 'echo "${GLIBC_TUNABLES-unset}" > command; cp /proc/$PPID/environ host',
  });
  await runEmpty(project, { GLIBC_TUNABLES: own });
  expect(project.read('command').trim()).toBe(ofCommand);
  expect(project.read('host').split('\0')).toContainEqual(expect.stringMatching(ofHost));
});
