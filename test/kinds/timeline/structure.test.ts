// The actions that add and remove the parts of a timeline. The saved project shows what each one did.
import { expect, test } from 'vitest';
import { createProject, testFile, wording } from '../../support/project.js';
import { clipsIn, editWell, expectRefusals, makeMedia, tagsIn, testClip } from './helpers.js';

const withMedia = {
  prepare(project) {
    makeMedia(project.path('long.mkv'), 2);
    makeMedia(project.path('short.mkv'), 1);
  },
};
const assetIds = (xml) => tagsIn(xml, 'asset').map(({ id }) => id.replace(/.*\//, ''));

test('add-clip takes seconds and frames, appends by default, and gives a file its own length', async () => {
  const { clips, xml } = await editWell(
    [
      'add-clip, name=file, asset-id=long.mkv, inpoint=f5',
      testClip('next', 'pattern=blue'),
      'add-clip, name=title, type=GESTitleClip, asset-id=GESTitleClip, text=Hello, layer-priority=2, start=f5, duration=f20',
      'check-child-properties, element-name=next, pattern=blue',
    ],
    withMedia,
  );
  expect(clips).toEqual({ file: '0 0+1.5@0.5', next: '0 1.5+1@0', title: '2 0.5+2@0' });
  expect(xml).toContain('text=(string)Hello');
});

test('remove-clip, split-clip and copy-element', async () => {
  const { clips } = await editWell([
    testClip('a'),
    testClip('b'),
    'remove-clip, name=b',
    'split-clip, clip-name=a, position=f4',
    'copy-element, element-name=a, position=3.0, paste-name=copy',
  ]);
  const { a, copy, ...rest } = clips;
  expect([a, copy, ...Object.values(rest)]).toEqual(['0 0+0.4@0', '0 3+0.4@0', '0 0.4+0.6@0.4']);
});

test('add-layer, remove-layer and set-layer-active', async () => {
  const { xml, clips } = await editWell([
    testClip('top'),
    'add-layer',
    'add-layer, priority=3, auto-transition=true',
    testClip('low', 'layer-priority=2'),
    'remove-layer, priority=2',
    'set-layer-active, layer-priority=1, active=false',
  ]);
  const layers = tagsIn(xml, 'layer');
  expect(layers.map(({ properties }) => /auto-transition=\(boolean\)true/.test(properties))).toEqual([
    false,
    false,
    true,
  ]);
  expect(layers.map((layer) => 'deactivated-tracks' in layer)).toEqual([false, true, false]);
  expect(Object.keys(clips)).toEqual(['top']);
});

test('add-asset, remove-asset and element-set-asset', async () => {
  const { xml } = await editWell(
    [
      'add-asset, id=agingtv, type=GESEffect',
      'add-clip, name=a, asset-id=short.mkv',
      'element-set-asset, element-name=a, asset-id=long.mkv',
      'remove-asset, id=short.mkv, type=GESUriClip',
    ],
    withMedia,
  );
  expect(assetIds(xml).sort()).toEqual(['long.mkv', 'video agingtv']);
  expect(tagsIn(xml, 'clip')[0]['asset-id']).toMatch(/long\.mkv$/);
});

test('container-add-child and container-remove-child', async () => {
  const effect = (id, name) =>
    `container-add-child, container-name=a, child-type=GESEffect, asset-id=${id}, child-name=${name}`;
  const { xml } = await editWell([
    testClip('a'),
    effect('videoflip', 'flip'),
    effect('agingtv', 'old'),
    effect('videobalance', 'balance'),
    'container-remove-child, container-name=a, child-name=old',
  ]);
  expect(tagsIn(xml, 'effect').map((each) => each['asset-id'])).toEqual(['videoflip', 'videobalance']);
});

test('clips move together from group until ungroup-container', async () => {
  const { clips } = await editWell([
    ...['a', 'b', 'c'].map((name) => testClip(name)),
    'group, containers={a, b}, container-name=all',
    'container-add-child, container-name=all, child-name=c',
    'edit, element-name=all, position=5.0',
    'ungroup-container, container-name=all',
    'edit, element-name=a, position=0.0',
  ]);
  expect(clips).toEqual({ a: '0 0+1@0', b: '0 6+1@0', c: '0 7+1@0' });
});

test('ungroup-container splits a clip by its tracks', async () => {
  const { xml } = await editWell([testClip('a'), 'ungroup-container, container-name=a'], { tracks: [] });
  expect(
    tagsIn(xml, 'clip')
      .map((clip) => clip['track-types'])
      .sort(),
  ).toEqual(['2', '4']);
});

test('project-uri edits a saved project, and load-project replaces the timeline with it', async () => {
  const { clips, project } = await editWell([
    'serialize-project, uri="file://$(test_dir)/sub/other.xges"',
    testClip('own'),
    testClip('other', 'start=2.0, project-uri=sub/other.xges'),
    'serialize-project, uri=before.xges',
    'pause',
    'load-project, uri=sub/other.xges',
    'check-ges-properties, element-name=other, start=2.0',
  ]);
  expect(clipsIn(project.read('before.xges'))).toEqual({ own: '0 0+1@0' });
  expect(clips).toEqual({ other: '0 2+1@0' });
});

test('load-project takes the XML itself', async () => {
  const { xml } = await editWell([testClip('a', 'start=0.5')]);
  const { clips } = await editWell([
    `load-project, serialized-content=${JSON.stringify(xml.replace(/\n/g, ''))}`,
  ]);
  expect(clips).toEqual({ a: '0 0.5+1@0' });
});

test('a name that does not exist fails with the nearest one', async () => {
  await expectRefusals(
    [testClip('intro'), 'add-asset, id=long.mkv, type=GESUriClip'],
    [
      ['remove-clip, name=intor', /no clip "intor". Did you mean "intro"\?/],
      ['remove-clip, name=videotestsource0', /is a GESVideoTestSource, not a clip/],
      ['edit, element-name=videotestsource, position=1.0', /Did you mean "videotestsource0"/],
      ['group, containers={intro, outro}', /no clip or group "outro"/],
      [
        'container-remove-child, container-name=intro, child-name=videotestsource9',
        /Did you mean "videotestsource0"/,
      ],
      ['remove-layer, priority=4', /no layer 4. The nearest is layer 0/],
      [
        'set-layer-active, layer-priority=0, active=false, tracks={gesvideotrack1}',
        /Did you mean "gesvideotrack0"/,
      ],
      ['remove-asset, id=lung.mkv, type=GESUriClip', /Did you mean "file:.*long.mkv"/],
      ['add-clip, asset-id=shorts.mkv', /cannot be loaded.*Did you mean "short.mkv"/s],
      ['add-asset, id=x, type=GESEfect', /Did you mean "GESEffect"/],
      ['set-child-property, element-name=intro, property=alhpa, value=0.5', /Did you mean "alpha"/],
      ['load-project, uri=gone.xges', /gone.xges/],
    ],
    withMedia,
  );
});

test('what GES refuses fails with its reason, and changes nothing', async () => {
  const { clips } = await expectRefusals(
    [testClip('a'), 'add-clip, name=b, asset-id=long.mkv, inpoint=1.2'],
    [
      [testClip('covered', 'start=0.9'), /cannot be added: .*overlap/],
      ['add-clip, asset-id=short.mkv, inpoint=4.0', /the asset ends at 0:00:01/],
      ['split-clip, clip-name=a, position=2.0', /it lasts from 0:00:00.000000000 to 0:00:01/],
      ['copy-element, element-name=a, position=0.0', /refuses a copy of a/],
      ['element-set-asset, element-name=b, asset-id=short.mkv', /must reach past/],
      ['container-add-child, container-name=a, child-type=GESEffect, asset-id=nosuch', /no element "nosuch"/],
      ['container-add-child, container-name=a, child-name=b', /a clip holds sources and effects/],
      ['add-layer, priority=2000000000', /Use a priority from 0/],
    ],
    withMedia,
  );
  expect(clips).toEqual({ a: '0 0+1@0', b: '0 1+0.8@1.2' });
});

test('nle-add-child builds a composition in a plain pipeline', async () => {
  const composition = (source, position) =>
    testFile({
      pipeline: 'nlecomposition name=all ! fakesink sync=true',
      meta: 'handles-states=true, ignore-eos=true',
      actions: [
        'nle-add-child, object-name=all, desc="nlesource name=source duration=200000000"',
        `nle-add-child, object-name=${source}, desc="videotestsrc ! videoflip"`,
        ...(position ? ['play', `check-position, on-message=eos, expected-position=${position}`] : []),
        'stop',
      ],
    });
  const project = createProject({
    'a.validatetest': composition('source', '0.2'),
    'b.validatetest': composition('sourse'),
  });
  const { tests } = await project.run();
  expect(
    tests.map(({ outcome }) => outcome),
    tests.map(wording).join(),
  ).toEqual(['passed', 'failed']);
  expect(wording(tests[1])).toContain('Did you mean "source"?');
});
