// Each limit, through the real command. test/syntax has their exact edges.
import { expect, test } from 'vitest';
import { limits } from '../../src/support/limits.js';
import { createProject, testFile, wording } from '../support/project.js';

const doublings = Array.from(
  { length: 30 },
  (_, index) => `set-vars, v${index + 1}="$(v${index})$(v${index})"`,
);
const loop = (count, action) => `foreach, i=[0, ${count}], actions={ [${action}] }`;

test.each([
  ['file size', [' '.repeat(limits.fileBytes)], 'limit of 8 MiB'],
  ['nesting', [`checkpoint, text=${'{'.repeat(100_000)}`], `limit of ${limits.nesting}`],
  ['an include cycle', ['include, location=a.validatetest'], /a\.validatetest -> .*a\.validatetest/],
  [
    'variable expansion',
    ['set-vars, v0=x', ...doublings, 'checkpoint, text="$(v30)"'],
    `limit of ${limits.expandedCharacters}`,
  ],
  ['repeat', ['checkpoint, repeat=2000000000'], `limit is ${limits.loopCount}`],
  ['foreach', [loop(2_000_000_000, 'checkpoint')], `limit is ${limits.loopCount}`],
  ['nested loops', [loop(10_000, loop(10_000, 'checkpoint'))], `limit is ${limits.loopCount}`],
  ['code in an expression', ['wait, duration="expr(process.exit(0))"'], 'Cannot calculate'],
])('%s is refused', async (_, actions, message) => {
  const project = createProject({ 'a.validatetest': testFile({ flows: ['pad=sink:sink'], actions }) });
  const { code, test } = await project.run();
  expect(code).toBe(18);
  expect(test.outcome).not.toBe('timeout');
  expect(wording(test)).toMatch(message);
  expect(project.list().filter((file) => file.endsWith('-expected'))).toEqual([]);
});

test('run-command gives its arguments to no shell', async () => {
  const name = 'a; touch b $HOME `touch c` > d';
  const project = createProject({
    'a.validatetest': testFile({ actions: [`run-command, argv=<"touch", "${name}">`] }),
  });
  expect((await project.run()).test.outcome).toBe('passed');
  expect(project.list().filter((file) => !file.startsWith('logs/'))).toEqual(['a.validatetest', name]);
});
