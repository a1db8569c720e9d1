import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';

const doctor = (env) => createProject({ 'text.so': 'not a library' }).cli(['doctor'], { env });

test('it shows the version, the library and the tap', async () => {
  const version = /^GStreamer (\S+)/m.exec(execFileSync('gst-launch-1.0', ['--version']))[1];
  const { code, stdout } = await doctor();
  expect(code).toBe(0);
  expect(stdout).toMatch(new RegExp(`^ok +GStreamer +${version}, /.*libgstreamer-1\\.0`, 'm'));
  expect(stdout).toMatch(/^ok +Tap +\/.*\.so$/m);
  expect(stdout).toMatch(/^ok +Plugins +gst-plugins-good$/m);
});

test('missing plugins get their package, and fail nothing', async () => {
  const { code, stdout } = await doctor({ GST_PLUGIN_SYSTEM_PATH: '', GST_REGISTRY: 'registry.bin' });
  expect(code).toBe(0);
  expect(stdout).toMatch(/^absent +Plugins +gst-plugins-good\n +It is in .*plugins-good/m);
});

test.each([
  ['GStreamer', { VALIDATEFLOW_GSTREAMER_DIR: '.' }, 'name the folder that holds its libraries'],
  ['Tap', { VALIDATEFLOW_TAP: 'absent.so' }, 'absent.so, which does not exist'],
  ['Tap', { VALIDATEFLOW_TAP: 'text.so' }, 'text.so cannot be loaded'],
])('%s is broken with %j', async (subject, env, advice) => {
  const { code, stdout, stderr } = await doctor(env);
  expect([code, stderr]).toEqual([18, '']);
  expect(stdout).toMatch(new RegExp(`^BROKEN +${subject} `, 'm'));
  expect(stdout).toContain(advice);
});
