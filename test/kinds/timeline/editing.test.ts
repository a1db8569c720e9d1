import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProject, wording } from '../../support/project.js';
import { checksums, editWell, expectRefusals, tagsIn, testClip, timelineTest } from './helpers.js';

const three = ['a', 'b', 'c'].map((name) => testClip(name));

test.for([
  ['edit, element-name=c, position=f35, new-layer-priority=1', { c: '1 3.5+1@0' }],
  ['edit, element-name=b, edit-mode=trim, edge=start, source-frame=9', { b: '0 1.3+0.7@0.3' }],
  [
    'edit, element-name=a, edit-mode=edit_roll, edge=edge_end, position=1.5',
    { a: '0 0+1.5@0', b: '0 1.5+0.5@0.5' },
  ],
  ['edit-container, container-name=b, edit-mode=ripple, position=2.0', { b: '0 2+1@0', c: '0 3+1@0' }],
  ['set-ges-properties, element-name=c, start=4.0, in-point=f2, duration=500000000', { c: '0 4+0.5@0.2' }],
])('%s', async ([action, moved]) => {
  const { clips } = await editWell([...three, action]);
  expect(clips).toEqual({ a: '0 0+1@0', b: '0 1+1@0', c: '0 2+1@0', ...moved });
});

test('an edit that GES refuses fails with its reason', async () => {
  await expectRefusals(three, [
    ['edit, element-name=a, position=1.0', /GES refuses to edit a to 0:00:01.*overlap/],
    ['edit, element-name=b, edit-mode=trim, edge=start, position=0.5', /negative in-point/],
    ['edit, element-name=b, edit-mode=trim, position=1.5', /needs edge=start or edge=end/],
    ['set-ges-properties, element-name=a, start=2.0', /GES did not take the value: a::start is 0:00:00/],
    ['set-child-properties, element-name=a, alpha=2.0', /cannot be 2.0. The nearest that it takes is 1/],
    ['set-track-restriction-caps, track-type=audio, caps="audio/x-raw"', /has no audio track/],
  ]);
});

test('properties are set, and each check fails on a wrong value', async () => {
  const { xml } = await expectRefusals(
    [
      testClip('a', 'start=2.3'),
      'set-child-property, element-name=a, property=pattern, value=red',
      'set-child-properties, element-name=a, alpha=0.5, posx=-7',
      'check-child-properties, element-name=a, pattern=red, alpha=0.5, posx=-7',
      'check-ges-properties, element-name=a, name=a, start=2.3, duration=f10, layer::priority=0',
    ],
    [
      ['check-child-properties, element-name=a, alpha=0.5, posx=7', /a::posx is -7, not the expected 7/],
      ['check-child-properties, element-name=a, pattern=blue', /a::pattern is red, not the expected blue/],
      ['check-child-properties, element-name=a, posx=-7.4', /not the expected -7.4/],
      [
        'check-ges-properties, element-name=a, duration=f11',
        /a::duration is 0:00:01.000000000, not the expected 0:00:01.1/,
      ],
      ['check-ges-properties, element-name=a, layer::priority=1', /priority is 0, not the expected 1/],
      ['check-ges-properties, element-name=a, duration=1.0, name=b', /a::name is a, not the expected b/],
      ['check-ges-properties, element-name=a, strat=2.3', /Did you mean "start"/],
    ],
  );
  expect(tagsIn(xml, 'source')[0]['children-properties']).toMatch(/alpha=\(double\)0.5.*posx=\(int\)-7/);
});

test('keyframes make a curve, and at-time checks it', async () => {
  const on = 'element-name=a, property-name=posx';
  const { xml } = await expectRefusals(
    [
      testClip('a'),
      `set-control-source, ${on}, binding-type=direct-absolute`,
      ...['0.0, value=0', 'f5, value=50', '1.0, value=20'].map(
        (point) => `add-keyframe, ${on}, timestamp=${point}`,
      ),
      'check-child-properties, element-name=a, at-time=0.25, posx=25',
      `remove-keyframe, ${on}, timestamp=0.5`,
      'check-child-properties, element-name=a, at-time=f5, posx=10',
      'set-control-source, element-name=a, property-name=alpha',
    ],
    [
      ['check-child-properties, element-name=a, at-time=0.5, posx=50', /posx is 10, not the expected 50/],
      [`remove-keyframe, ${on}, timestamp=0.5`, /has no keyframe at 0:00:00.5/],
      ['add-keyframe, element-name=a, property-name=posy, timestamp=0.0, value=1', /set-control-source/],
      ['add-keyframe, element-name=a, property-name=alpha, timestamp=0.0, value=50', /direct-absolute/],
    ],
  );
  expect(
    tagsIn(xml, 'binding')
      .find(({ property }) => property === 'posx')
      .values.trim(),
  ).toMatch(/^0:0 +1000000000:20$/);
});

test('edits reach the sink at commit and not before, and a seek may be in frames', async () => {
  const project = createProject({
    'a.validatetest': timelineTest({
      meta: ['handles-states=true'],
      flows: [checksums],
      actions: [
        testClip('a', 'pattern=red'),
        testClip('b', 'pattern=blue'),
        'pause',
        'remove-clip, name=a',
        'edit, element-name=b, position=0.0',
        'checkpoint, text=edited',
        'commit',
        'checkpoint, text=committed',
        'commit',
        'set-track-restriction-caps, track-type=video, caps="video/x-raw,width=32,height=24,framerate=10/1"',
        'seek, start=f7, flags=accurate+flush',
        'check-position, expected-position=0.7',
        'stop',
      ],
    }),
  });
  const { test: result } = await project.run();
  expect(result.outcome, wording(result)).toBe('skipped');
  const parts = readFileSync(result.flows[0].expectationFile, 'utf8').split(/CHECKPOINT: \w+/);
  const [red, blue] = parts.map((part) => part.match(/checksum=\w+/g));
  expect([red.length, blue.length]).toEqual([1, 1]);
  expect(blue).not.toEqual(red);
  expect(parts[2]).toContain('width=(int)32');
});
