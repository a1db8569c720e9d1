import { execFileSync } from 'node:child_process';
import { createProject, testFile } from '../support/project.js';

export const logOf = (name) => `${name}/flow-expectations/log-sink-sink-expected`;
export const mediaOf = (name) => `${logOf(name)}.media`;

/** Runs FFmpeg in the project, and returns what it writes to `-`. */
export const ffmpeg = (project, options, encoding = 'utf8') =>
  execFileSync('ffmpeg', `-v error -y ${options}`.split(' '), { cwd: project.dir, encoding });

/** The figures of FFmpeg's `psnr` or `ssim` filter for each pair of pictures, as RGB. */
export function ffmpegMeasures(project, filter, expected, actual, format = 'gbrp') {
  const graph = `[0]format=${format}[a];[1]format=${format}[b];[a][b]${filter}=stats_file=-`;
  const figures = ffmpeg(project, `-i ${expected} -i ${actual} -lavfi ${graph} -f null -`);
  return [...figures.matchAll(/(?:psnr_avg|All):(\S+)/g)].map(([, figure]) => Number(figure));
}

/** Each test is given as the start of its pipeline, and the options of the flow at its sink. */
export function writeTests(project, tests) {
  for (const [name, [source, options, parts]] of Object.entries(tests)) {
    const pipeline = `${source} ! fakesink name=sink`;
    project.write(
      `${name}.validatetest`,
      testFile({ pipeline, flows: [`pad=sink:sink, ${options}`], ...parts }),
    );
  }
}

/** Runs all the tests of a project. Returns each by its name, with its first flow and that flow's findings. */
export async function runAll(project, args = [], options = {}) {
  const { tests } = await project.run([...args, '.'], options);
  return Object.fromEntries(
    tests.map((test) => {
      const [flow] = test.flows;
      const findings = flow?.explanation?.findings.map(({ message }) => message) ?? [];
      return [test.file.replace('.validatetest', ''), { ...test, flow, findings }];
    }),
  );
}

export const outcomes = (results) =>
  Object.fromEntries(Object.entries(results).map(([name, { outcome }]) => [name, outcome]));

/** Records the tests, which must all work. */
export async function recorded(tests, project = createProject()) {
  writeTests(project, tests);
  const results = await runAll(project);
  const failed = Object.values(results).filter(({ outcome }) => outcome !== 'skipped');
  if (failed.length > 0) throw new Error(`Not recorded: ${JSON.stringify(failed, null, 2)}`);
  return project;
}

export const video = (properties = '', { count = 5, caps = 'format=I420,width=64,height=48' } = {}) =>
  `videotestsrc num-buffers=${count} ${properties} ! video/x-raw,${caps},framerate=10/1`;

export const jpeg = (quality, source = video('pattern=gamut')) =>
  `${source} ! jpegenc quality=${quality} ! jpegdec`;

export const tone = (properties = '', caps = 'format=S16LE,channels=2') =>
  `audiotestsrc num-buffers=10 samplesperbuffer=800 ${properties} ! audio/x-raw,rate=8000,${caps}`;
