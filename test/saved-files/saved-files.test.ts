import { describe, expect, test } from 'vitest';
import { createProject, frames, testFile, wording } from '../support/project.js';
import { savedForms } from './forms.js';

const words = 'café, Привет, 日本語, 🎬';
const expectation = 'expected/log-sink-sink-expected';
const secondExpectation = 'expected/log-src-src-expected';

/** Each file leaves a trace in a log, so one that is misread or dropped cannot pass. */
const sources = {
  'a.validatetest': `# ${words}
meta,
  handles-states = true,
  args = {
    "${frames(2)} \\
      ! fakesink name=sink",
  },
  configs = {
    "$(validateflow), pad=sink:sink, buffers-checksum=true, expectations-dir=\\"$(test_dir)/expected\\"",
  }

include, location="steps.scenario"
`,
  'steps.scenario': `checkpoint, \\\n  text="${words}"\nplay\n`,
  'extra.config': 'validateflow, pad=src:src,\n  expectations-dir=expected\n',
};
const run = (project) => project.run(['.'], { env: { GST_VALIDATE_CONFIG: project.path('extra.config') } });

async function recordedProject() {
  const project = createProject(sources);
  expect((await run(project)).test.outcome).toBe('skipped');
  expect(project.read(expectation)).toContain(words);
  return project;
}

async function expectBothToMatch(project) {
  const { test } = await run(project);
  expect(test.outcome, wording(test)).toBe('passed');
  expect(test.flows.map(({ status }) => status)).toEqual(['matched', 'matched']);
}

test.each(Object.entries(savedForms))('every kind of file may be saved with %s', async (_, save) => {
  const project = await recordedProject();
  const log = project.read(expectation);
  for (const file of [...Object.keys(sources), expectation, secondExpectation]) {
    project.write(file, save(project.read(file)));
  }
  await expectBothToMatch(project);
  expect(project.read(expectation, null)).toEqual(Buffer.from(save(log)));

  project.write(expectation, save(log.replace('café', 'cafe')));
  expect((await run(project)).test.outcome).toBe('failed');
});

test.each([
  ['tabs', (text) => text.replace(/^ +/gm, '\t')],
  ['trailing spaces', (text) => text.replaceAll('\n', ' \t\n')],
])('tests, scenarios and configs may have %s', async (_, save) => {
  const project = await recordedProject();
  for (const [file, text] of Object.entries(sources)) project.write(file, save(text));
  await expectBothToMatch(project);
});

describe('a file of unclear meaning is refused with the cause', () => {
  const unclearForms = [
    ['legacy code page', (text) => Buffer.from(`${text}# café\n`.replace(/[^\0-\xff]/g, '?'), 'latin1')],
    ['merge conflict', (text) => `<<<<<<< HEAD\n${text}=======\n${text}>>>>>>> theirs\n`],
    ['empty', () => ''],
    ['Git LFS pointer', () => 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n'],
  ];
  const cases = [
    ...[...Object.keys(sources), expectation].flatMap((file) => unclearForms.map((form) => [file, ...form])),
    ['a.validatetest', 'curly quote', (text) => text.replace('"steps.scenario"', '“steps.scenario”')],
    ['steps.scenario', 'curly quote', (text) => text.replace(/"(.*)"/, '“$1”')],
  ];

  test.each(cases)('%s: %s', async (file, cause, save) => {
    const project = await recordedProject();
    project.write(file, save(project.read(file)));
    const before = project.read(expectation, null);
    const { code, test } = await run(project);
    expect([code, test.outcome]).toEqual([18, 'error']);
    expect(wording(test)).toContain(cause);
    expect(JSON.stringify([test.messages, test.flows.map(({ message }) => message)])).toContain(file);
    expect(project.read(expectation, null)).toEqual(before);
  });
});

test('raw-text content that is not UTF-8 is compared byte for byte', async () => {
  const project = createProject({
    'a.validatetest': testFile({
      pipeline: 'filesrc location=$(test_dir)/input ! fakesink name=sink',
      flows: ['pad=sink:sink, buffers-checksum=raw-text, expectations-dir="$(test_dir)/expected"'],
    }),
    input: Buffer.from('a\xff\0b', 'latin1'),
  });
  await project.run();
  expect(project.read(expectation, 'latin1')).toContain('content=a\xff\0b');
  expect((await project.run()).test.outcome).toBe('passed');
  // Decoded as UTF-8, both bytes would be the same replacement character.
  project.write('input', Buffer.from('a\xfe\0b', 'latin1'));
  expect((await project.run()).test.outcome).toBe('failed');
});
