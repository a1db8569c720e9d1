import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { commandLine, exportedHost } from '../support/device.js';
import { buildPlugin } from '../support/plugin.js';
import { createProject, frames, root, testFile, wording } from '../support/project.js';
import { copyOfCorpus, installed, notPassed, platformsOf } from './installed.js';

const env = {
  VALIDATEFLOW_GSTREAMER_DIR: installed('gstreamer-1.28/lib'),
  GST_REGISTRY: installed('gstreamer-1.28/registry.bin'),
};
const hasElement = (name) =>
  spawnSync(installed('gstreamer-1.28/bin/gst-inspect-1.0'), ['--exists', name], { env }).status === 0;
const host = exportedHost();
const annotator = buildPlugin(path.join(root, 'test/run/annotator.c'));

test('every recorded and media test passes, but for the one whose decoder this build lacks', async () => {
  expect([hasElement('vorbisdec'), hasElement('theoradec')]).toEqual([true, false]);
  const project = copyOfCorpus(['recorded', 'media'], 'gstreamer-1.28');
  const result = await project.run(['--jobs', '1', '.'], { env: { ...env, CI: 'true' } });
  expect(result.tests).toHaveLength(32 + 55);
  expect(platformsOf(result)).toEqual(['1.28.1 x86_64']);
  expect(notPassed(result).map((test) => [test.file, wording(test)])).toEqual([
    [
      'media/decode-theora.validatetest',
      'The element "theoradec" is not installed. It is in gst-plugins-base. Add that to the GStreamer in use.',
    ],
  ]);
});

test('doctor names the missing set of plugins, and no package of the system', async () => {
  expect(hasElement('x265enc')).toBe(false);
  const { code, stdout } = await createProject().cli(['doctor'], { env });
  expect(code).toBe(0);
  expect(stdout).toContain(`1.28.1, ${env.VALIDATEFLOW_GSTREAMER_DIR}/libgstreamer-1.0.so.0`);
  expect(stdout).toMatch(/^absent +Plugins +gst-plugins-bad, with its codecs/m);
  expect(stdout).not.toMatch(/apt-get|gstreamer1\.0-/);
});

test('extra-serialized-metas serializes the metas that can be, and spells the others as usual', async () => {
  const flow = (name, metas) => `pad=${name}:sink, record-buffers=true, extra-serialized-metas={${metas}}`;
  const project = createProject({
    'a.validatetest': testFile({
      pipeline: `${frames(1)} ! annotator ! identity name=all ! identity name=region ! fakevideosink name=video`,
      flows: [
        flow('all', 'all'),
        flow('region', 'GstVideoRegionOfInterestMeta'),
        flow('video', 'GstVideoMeta'),
      ],
    }),
  });
  const run = () => project.run(['.'], { env: { ...env, GST_PLUGIN_PATH: annotator.GST_PLUGIN_PATH } });
  const { test: recording } = await run();
  expect(recording.outcome, wording(recording)).toBe('skipped');
  const [all, region, video] = ['all', 'region', 'video'].map(
    (name) => /meta=(.*)/.exec(project.read(`a/flow-expectations/log-${name}-sink-expected`))[1],
  );
  for (const metas of [all, region, video])
    expect(metas).toContain('GstVideoRegionOfInterestMeta[x=1, y=2, width=3, height=4]');
  expect(region).toMatch(/GstVideoMeta(,|$)/);
  for (const metas of [all, video]) {
    // Its size, the length of its name, the name, a version byte, and then flags, format, width and height.
    const bytes = Buffer.from(/GstVideoMeta\((.*?)\)/.exec(metas)[1], 'base64');
    expect([bytes.readUInt32LE(0), bytes.toString('latin1', 8, 20)]).toEqual([bytes.length, 'GstVideoMeta']);
    expect([bytes.readUInt32LE(30), bytes.readUInt32LE(34)]).toEqual([64, 48]);
  }
  expect((await run()).test.outcome).toBe('passed');
});

test('an exported host runs on an older glibc than it was built with', async () => {
  const libraries = installed('glibc-2.28/x86_64-conda-linux-gnu/sysroot/lib64');
  const loader = [`${libraries}/ld-linux-x86-64.so.2`, '--library-path', libraries];
  const onOldGlibc = (file) => commandLine([...loader, file]);
  const project = copyOfCorpus(['recorded'], 'gstreamer-1.28');
  const plain = await project.cli(['doctor', '--host', onOldGlibc('/bin/true')], { env });
  expect(plain.stdout).toMatch(/GLIBC_2\.3\d' not found/);
  const result = await project.run(['--host', onOldGlibc(host), '.'], { env: { ...env, CI: 'true' } });
  expect(notPassed(result)).toEqual([]);
  expect(result.tests).toHaveLength(32);

  // The loader that goes into a program is a file of its own.
  const program = [
    ...loader,
    installed('gstreamer-1.28/bin/gst-launch-1.0'),
    ...`${frames()} ! fakesink name=sink`.split(' '),
  ];
  const args = program.map((word) => JSON.stringify(word)).join(', ');
  project.write(
    'app.validatetest',
    `meta, tool=application, args={ ${args} }, configs={ [validateflow, pad=sink:sink] }\n`,
  );
  const { test: application } = await project.run(['--host', onOldGlibc(host), 'app.validatetest'], { env });
  expect(application.outcome, wording(application) + application.output).toBe('skipped');
});
