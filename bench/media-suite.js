// A suite over the corpus's media, beside gst-validate-launcher on the same files, descriptions and scenarios.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { corpus, here, node, validateflow } from './contenders.js';
import { launcher } from './launcher.js';
import { runOnce } from './measure.js';

// Neither plays in real time, which would take both tools equally long.
const scenarios = {
  whole: 'meta, duration=2.0\n',
  scrub: `meta, seek=true, handles-states=true, duration=2.0\npause\n${[0.1, 0.2, 0.3]
    .map((start) => `seek, start=${start}, flags=flush+accurate\n`)
    .join('')}play\n`,
};

/** gst-validate fails on the frames of these, so their descriptions have none. */
const hasNoFrames = /\.(wav|mp3)$/;

function copyMedia(folder) {
  const source = path.join(corpus, 'media/media');
  mkdirSync(folder);
  for (const name of readdirSync(source).filter((file) => !/\.(sh|srt)$/.test(file))) {
    const file = path.join(folder, name);
    writeFileSync(file, readFileSync(path.join(source, name)));
    const options = ['--output-file', `${file}.media_info`, ...(hasNoFrames.test(name) ? [] : ['--full'])];
    runOnce(node(here('../dist/validateflow.cjs'), 'media-check', file, ...options));
  }
}

export const mediaSuite = {
  title: 'A suite over 19 media files: checks, 2 scenarios, 1 encoding, 2 jobs',
  rounds: 3,
  targets: { 'gst-validate': 1 },
  missing: corpus ? undefined : 'VALIDATEFLOW_CORPUS is not set',
  setUp(folder) {
    const [media, suite] = ['media', 'media.suite.ts'].map((name) => path.join(folder, name));
    copyMedia(media);
    for (const [name, text] of Object.entries(scenarios))
      writeFileSync(path.join(folder, `${name}.scenario`), text);
    const definition = {
      media: ['media'],
      scenarios: Object.keys(scenarios),
      encodings: { ogg: 'application/ogg:video/x-theora:audio/x-vorbis' },
    };
    writeFileSync(suite, `export default ${JSON.stringify(definition)};\n`);
    const { command, args } = validateflow('--list', suite);
    const count = execFileSync(command, args, { encoding: 'utf8' }).trim().split('\n').length;
    const steps = [
      `options.paths = [${JSON.stringify(media)}]`,
      `manager.add_scenarios(${JSON.stringify(definition.scenarios)})`,
      'manager.add_encoding_formats([MediaFormatCombination("ogg", "vorbis", "theora")])',
      ...['MediaCheck', 'Playbin', 'Transcoding'].map(
        (kind) => `manager.add_generators(GstValidate${kind}TestsGenerator(manager))`,
      ),
    ];
    return {
      validateflow: { ...validateflow('-j', '2', suite), output: new RegExp(`^${count} passed`, 'm') },
      'gst-validate': launcher(folder, steps, new RegExp(`Total: ${count}\\b`), {
        GST_VALIDATE_SCENARIOS_PATH: folder,
      }),
    };
  },
};
