// Meson is real. Of the CI services, this plays what the recipes use: jobs in fresh checkouts, and artifacts.
import { cpSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { coloured } from '../cli/projects.js';
import { createProject, root, testFile } from '../support/project.js';
import { blocks, shellIn } from './page.js';

const recipe = (name) => blocks.find(({ language, file }) => name === (file ?? language)).text;

test('meson builds an element, and shows its test as skipped, passed and failed', async () => {
  const ofBuffers = (count) =>
    testFile({
      pipeline: `fakesrc num-buffers=${count} ! faulty fault=none ! fakesink name=sink`,
      flows: ['pad=sink:sink, record-buffers=true'],
    });
  const project = createProject({
    'tests/a.validatetest': ofBuffers(3),
    'meson.build': `project('p', 'c')
      plugin = shared_module('gstfaulty', 'faulty.c', dependencies: dependency('gstreamer-base-1.0'))
      ${recipe('meson')}`,
  });
  cpSync(path.join(root, 'test/faults/faulty.c'), project.path('faulty.c'));
  const shell = shellIn(project);
  const setUp = await shell('meson setup build');
  expect(setUp.code, setUp.stdout).toBe(0);
  const verdict = async () => {
    await shell('meson test -C build');
    return JSON.parse(project.read('build/meson-logs/testlog.json')).result;
  };
  expect([await verdict(), await verdict()]).toEqual(['SKIP', 'OK']);
  project.write('tests/a.validatetest', ofBuffers(2));
  expect(await verdict()).toMatch(/^(FAIL|ERROR)$/);
  expect((await shell('validateflow review --logs-dir build/logs')).stdout).toContain('1 buffer missing');
});

/** A job in a checkout of its own. Steps that install are left out, since this machine has all that they bring. */
function startJob(repository, env = {}) {
  const checkout = createProject();
  cpSync(repository.path('tests'), checkout.path('tests'), { recursive: true });
  const shell = shellIn(checkout);
  const job = {
    checkout,
    log: '',
    code: 0,
    async run(script) {
      if (/^(apt-get|npm ci)/.test(script)) return;
      const { code, stdout } = await shell(script, { CI: 'true', ...env });
      job.log += stdout;
      job.code ||= code;
    },
  };
  return job;
}

const copy = (from, to) => cpSync(from, to, { recursive: true });

async function playGitHub(repository) {
  const { jobs } = parse(recipe('.github/workflows/flows.yml'));
  const artifacts = new Map();
  async function play({ steps }, shard) {
    const job = startJob(repository);
    const filled = (text) => text.replaceAll('${{ matrix.shard }}', shard);
    for (const { run, uses, if: condition, with: inputs } of steps) {
      if (job.code !== 0 && condition !== 'always()') continue;
      if (run) await job.run(filled(run));
      else if (uses.includes('/upload-artifact'))
        artifacts.set(filled(inputs.name), job.checkout.path(inputs.path));
      else if (uses.includes('/download-artifact')) {
        for (const [name, folder] of artifacts) {
          if (!name.startsWith(inputs.pattern.replace(/\*$/, ''))) continue;
          copy(folder, job.checkout.path(path.join(inputs.path, inputs['merge-multiple'] ? '' : name)));
        }
      }
    }
    return job;
  }
  const shards = await Promise.all(jobs.test.strategy.matrix.shard.map((shard) => play(jobs.test, shard)));
  expect(jobs.report).toMatchObject({ needs: 'test', if: 'always()' });
  const report = await play(jobs.report);
  expect(report.log).toContain('::error file=tests/b/flow-expectations/');
  expect(report.checkout.read('logs/report.html')).toContain('data-rows="');
  return { jobs: [...shards, report], logs: artifacts.get('logs') };
}

async function playGitLab(repository) {
  const jobs = parse(recipe('.gitlab-ci.yml'));
  async function play({ script, artifacts }, env, earlier = []) {
    const job = startJob(repository, env);
    for (const { checkout, kept } of earlier)
      for (const name of kept) copy(checkout.path(name), job.checkout.path(name));
    for (const line of script) if (job.code === 0) await job.run(line);
    return { ...job, kept: job.code === 0 || artifacts.when === 'always' ? artifacts.paths : [] };
  }
  const total = jobs.test.parallel;
  const shards = await Promise.all(
    Array.from({ length: total }, (_, index) =>
      play(jobs.test, { CI_NODE_INDEX: index + 1, CI_NODE_TOTAL: total }),
    ),
  );
  expect(jobs.report).toMatchObject({ needs: ['test'], when: 'always' });
  const report = await play(jobs.report, {}, shards);
  expect(report.checkout.read(jobs.report.artifacts.reports.junit)).toContain(
    'tests="3" failures="2" errors="0"',
  );
  return { jobs: [...shards, report], logs: report.checkout.path(report.kept[0]) };
}

test.for([
  ['GitHub Actions', playGitHub],
  ['GitLab CI', playGitLab],
])('what fails in two shards on %s is merged, and accepted from the artifact', async ([, play]) => {
  const desk = createProject();
  for (const name of 'abc') desk.write(`tests/${name}.validatetest`, coloured('red'));
  await desk.run(['tests']);
  for (const name of 'ab') desk.write(`tests/${name}.validatetest`, coloured('blue'));

  const { jobs, logs } = await play(desk);
  expect(
    jobs.map(({ code }) => code),
    jobs.map(({ log }) => log).join(''),
  ).toEqual([18, 18, 18]);

  const home = createProject();
  copy(logs, home.path('Downloads/logs'));
  const shell = shellIn(desk);
  const [review, accept] = recipe('sh').split('\n');
  expect((await shell(review, { HOME: home.dir })).stdout.match(/content differs/g)).toHaveLength(2);
  expect((await shell(accept, { HOME: home.dir })).code).toBe(0);
  expect((await desk.run(['tests'])).tests.map(({ outcome }) => outcome)).toEqual(Array(3).fill('passed'));
});
