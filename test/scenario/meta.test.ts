import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';

const run = (scenario) =>
  createProject({ 'a.scenario': scenario }).cli(['--set-scenario', 'a.scenario', 'videotestsrc ! fakesink']);

test('a second description adds to the first', async () => {
  const { code, all } = await run(
    'description, summary=one\ndescription, handles-states=true\ncheck-position, expected-position=0.0\nstop\n',
  );
  expect(all).toContain('does not know its position');
  expect(code).toBe(18);
});

test('a misspelled field is a warning if it only describes, and else an error', async () => {
  expect(await run('description, need-clock-synk=true\nstop\n')).toMatchObject({
    code: 0,
    all: expect.stringMatching(/warning.*need-clock-sync/),
  });
  expect(await run('description, max-droped=1\nstop\n')).toMatchObject({
    code: 18,
    all: expect.stringMatching(/error.*max-dropped/),
  });
});

test('configs in a scenario are named as ignored', async () => {
  const { all } = await run('meta, configs={"validateflow, pad=fakesink0:sink"}\nstop\n');
  expect(all).toContain('configs is ignored in a scenario');
});
