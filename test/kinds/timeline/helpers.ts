import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { createProject, wording } from '../../support/project.js';

export const smallVideo = 'video/x-raw,format=I420,width=64,height=48,framerate=10/1';
export const videoOnly = ['--track-types', 'video', '--video-caps', smallVideo];
export const sink = ['--videosink', 'fakesink name=sink'];
export const checksums = 'pad=sink:sink, buffers-checksum=true, logged-event-types={caps, segment}';

export function timelineTest({ args = [], tracks = videoOnly, actions = [], flows = [], meta = [] }) {
  const words = [...tracks, ...sink, ...args].map((word) => JSON.stringify(word));
  const configs = flows.map((flow) => `[validateflow, ${flow}]`);
  const fields = ['tool="ges-launch-$(gst_api_version)"', `args={${words.join(', ')}}`, ...meta];
  return [
    `meta, ${[...fields, ...(flows.length > 0 ? [`configs={${configs.join(', ')}}`] : [])].join(', ')}`,
    ...actions,
    '',
  ].join('\n');
}

export const testClip = (name, fields = '') =>
  `add-clip, name=${name}, asset-id=GESTestClip, type=GESTestClip, layer-priority=0, duration=1.0${fields && `, ${fields}`}`;

/** A video of `seconds`, and a tone with it. */
export function makeMedia(file, seconds, pattern = 'ball') {
  const video = `videotestsrc pattern=${pattern} num-buffers=${seconds * 10} ! ${smallVideo} ! jpegenc ! mux.`;
  const audio = `audiotestsrc num-buffers=${seconds * 10} samplesperbuffer=800 ! audio/x-raw,rate=8000,format=S16LE ! mux.`;
  const pipeline = `matroskamux name=mux ! filesink location=${file} ${video} ${audio}`;
  execFileSync('gst-launch-1.0', ['-q', ...pipeline.split(' ')]);
}

/** The attributes of each XML element called `tag`. */
export const tagsIn = (xml, tag) =>
  [...xml.matchAll(new RegExp(`<${tag} ([^>]*)>`, 'g'))].map(([, text]) =>
    Object.fromEntries([...text.matchAll(/([\w-]+) ?='([^']*)'/g)].map(([, name, value]) => [name, value])),
  );

/** Each clip of a saved project as `layer start+duration@inpoint`, in seconds and by name. */
export const clipsIn = (xml) =>
  Object.fromEntries(
    tagsIn(xml, 'clip').map((clip) => [
      /name=\(string\)([\w-]+)/.exec(clip.properties)[1],
      `${clip['layer-priority']} ${clip.start / 1e9}+${clip.duration / 1e9}@${clip.inpoint / 1e9}`,
    ]),
  );

/** Runs actions on a timeline that does not play, and saves it. `failures` has one text for each failed action. */
export async function edit(actions, { prepare, ...parts } = {}) {
  const ending = ['serialize-project, uri=saved.xges', 'stop'];
  const project = createProject({
    'a.validatetest': timelineTest({
      meta: ['handles-states=true'],
      ...parts,
      actions: [...actions, ...ending],
    }),
  });
  prepare?.(project);
  const { test, code } = await project.run();
  expect(project.list(), wording(test) + test.output).toContain('saved.xges');
  const failures = test.issues.filter(({ level }) => level === 'critical').map(({ details }) => details);
  expect([test.outcome, code], wording(test)).toEqual(failures.length > 0 ? ['failed', 18] : ['passed', 0]);
  const xml = project.read('saved.xges');
  return { project, xml, clips: clipsIn(xml), failures };
}

export async function editWell(actions, parts) {
  const result = await edit(actions, parts);
  expect(result.failures).toEqual([]);
  return result;
}

/** Takes pairs of an action that must fail and what it must say. */
export async function expectRefusals(setUp, refusals, parts) {
  const result = await edit([...setUp, ...refusals.map(([action]) => action)], parts);
  expect(result.failures).toEqual(refusals.map(([, words]) => expect.stringMatching(words)));
  return result;
}
