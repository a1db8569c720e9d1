// gst-validate's validatessim config, and expected-color.
import { expect, test } from 'vitest';
import { createProject, testFile, wording } from '../support/project.js';
import { outcomes, runAll, video } from './helpers.js';

const withConfigs = (pipeline, ...configs) =>
  testFile({
    pipeline: `${pipeline} ! fakesink`,
    meta: `configs = { ${configs.map((config) => `[validatessim, ${config}]`).join(', ')} }`,
  });
const issuesOf = (results) =>
  Object.fromEntries(
    Object.entries(results).map(([name, { issues }]) => [
      name,
      [...new Set(issues.map(({ id }) => id))].join(),
    ]),
  );

test('compares the frames behind one element with those before it', async () => {
  const flipped = (direction, name, more = '') =>
    withConfigs(
      `${video('pattern=smpte75')} ! videoflip name=flip video-direction=${direction}`,
      'is-config=true, output-video-format=I420, reference-video-format=I420',
      `element-classification=Source/Video, output-dir=${name}/before`,
      `element-name=flip, output-dir=${name}/after, reference-images-dir=${name}/before, result-output-dir=${name}/failures${more}`,
    );
  const project = createProject({
    'same.validatetest': flipped('identity', 'same', ', min-lowest-priority=1.0'),
    'other.validatetest': flipped('horiz', 'other', ', check-recurrence=0.3, min-avg-priority=0.999'),
  });
  const results = await runAll(project);
  expect(issuesOf(results)).toEqual({ same: '', other: 'ssim::image-not-similar-enough' });
  expect(outcomes(results)).toEqual({ same: 'passed', other: 'failed' });
  const [first, later] = ['0-00-00.000000000.64x48.I420', '0-00-00.300000000.64x48.I420'];
  expect([project.list('same/after').length, project.list('other/after')]).toEqual([5, [first, later]]);
  expect(project.list('other/failures')[0]).toBe(`original_${first}.VS.nok_${first}.result.png`);
});

test('holds to its limits against saved PNG files, and fails where it can check nothing', async () => {
  const source = (properties = 'pattern=smpte75', shape) => `${video(properties, shape)} ! identity name=e`;
  const project = createProject({
    'save.validatetest': withConfigs(source(), 'element-name=e, output-dir=saved'),
  });
  await runAll(project);
  expect(project.list('saved')[1]).toBe('0-00-00.100000000.png');
  const check = (name, pipeline, fields = '') =>
    project.write(
      `${name}.validatetest`,
      withConfigs(pipeline, `element-name=e, reference-images-dir=saved${fields}`),
    );
  project.write('save.validatetest', withConfigs(source(), 'element-name=nobody, output-dir=unused'));
  check('same', source(), ', framerate=10/1');
  check('other', source('pattern=checkers-8'), ', check-recurrence=0');
  check('size', source('', { caps: 'width=32,height=32' }));
  check('longer', source('pattern=smpte75', { count: 6 }), ', framerate=10/1');
  check('encoded', `${video()} ! jpegenc ! identity name=e`);
  const results = await runAll(project);
  expect(issuesOf(results)).toEqual({
    save: 'validatessim::not-attached',
    same: '',
    other: 'ssim::image-not-similar-enough',
    size: 'ssim::wrong-format',
    longer: 'ssim::general-file-error',
    encoded: 'validatessim::wrong-format,validatessim::not-attached',
  });

  const average = Number(/Average similarity ([\d.]+)/.exec(wording(results.other))[1]);
  check('limit-in', source('pattern=checkers-8'), `, min-avg-priority=${average - 1e-5}`);
  check('limit-out', source('pattern=checkers-8'), `, min-avg-priority=${average + 1e-5}`);
  check(
    'limit-lowest',
    source('pattern=checkers-8'),
    `, min-avg-priority=0.0, min-lowest-priority=${average}`,
  );
  expect(outcomes(await runAll(project, ['--filter', 'limit']))).toEqual({
    'limit-in': 'passed',
    'limit-out': 'failed',
    'limit-lowest': 'failed',
  });
});

test('expected-color checks every pixel of its region', async () => {
  // Red, with a black border 8 pixels wide on the left.
  const bordered = `${video('pattern=red', { caps: 'format=RGB,width=64,height=48' })} ! videobox left=-8`;
  const cases = {
    word: [video('pattern=red'), 'expected-color=0xffff0000', ''],
    region: [bordered, 'expected-color=<1.0, 0.0, 0.0>, x=8, y=2, height=5', ''],
    border: [bordered, 'expected-color="0xff000000", width=8', ''],
    inside: [bordered, 'expected-color={0.9, 0.0, 0.0, 1.0}, x=8, tolerance=0.1001', ''],
    outside: [bordered, 'expected-color={0.9, 0.0, 0.0, 1.0}, x=8, tolerance=0.0999', 'It differs by 0.1000'],
    edge: [
      bordered,
      'expected-color=0xffff0000, x=7',
      'the pixel (7, 0) is rgba(0.0000, 0.0000, 0.0000, 1.0000)',
    ],
    alpha: [bordered, 'expected-color=0xff0000, x=8', 'not rgba(1.0000, 0.0000, 0.0000, 0.0000)'],
    beyond: [bordered, 'expected-color=0xffff0000, x=8, width=65', 'does not lie inside the 72x48 frame'],
    name: [bordered, 'expected-color=red', 'Use 0xAARRGGBB'],
    encoded: [`${video()} ! jpegenc`, 'expected-color=0xffff0000', 'Decode it first'],
  };
  const project = createProject();
  for (const [name, [source, fields]] of Object.entries(cases)) {
    const actions = ['pause', `check-last-sample, ${fields}`, 'stop'];
    project.write(
      `${name}.validatetest`,
      testFile({ pipeline: `${source} ! fakesink`, meta: 'handles-states=true', actions }),
    );
  }
  for (const [name, result] of Object.entries(await runAll(project))) {
    expect(wording(result), name).toContain(cases[name][2]);
    expect(result.outcome, name + wording(result)).toBe(cases[name][2] ? 'failed' : 'passed');
  }
});
