// Every code sample of the README and the docs is type-checked against the built package, and then run.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { userProject } from './streams/user-project.js';
import { root, testFile } from './support/project.js';

const pages = [...readdirSync(root), ...readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`)];

const samples = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const text = readFileSync(path.join(root, page), 'utf8');
    return [...text.matchAll(/^ *```(ts|js|typescript|javascript)\n([^]*?)^ *```$/gm)].map((match) => {
      const line = text.slice(0, match.index).split('\n').length;
      const extension = match[1].startsWith('t') ? 'ts' : 'js';
      return { file: `${path.basename(page, '.md')}-${line}.${extension}`, code: match[2] };
    });
  });

/** What samples refer to without showing it. */
const surroundings = {
  'pipelines/frames.validatetest': testFile({ flows: ['pad=sink:sink, buffers-checksum=true'] }),
};

function projectWith(files) {
  const project = userProject({ ...surroundings, ...files });
  for (const name of ['jiti', '@types']) project.link(name);
  return project;
}

test.each([['ESNext'], ['ESNext,DOM,DOM.AsyncIterable']])(
  'the samples type-check with lib %s',
  async (lib) => {
    expect(samples.length).toBeGreaterThan(10);
    const files = Object.fromEntries(samples.map(({ file, code }) => [file, code]));
    // Types that accepted anything would also pass, so these must be refused.
    files['misuse.ts'] = `
    import { createFlow } from 'validateflow';
    import { createHarness } from 'validateflow/harness';
    const flow = createFlow({ expectationsDir: 'flows' });
    const words: ReadableStream<string> = flow.tap('a', new ReadableStream<string>(), {
      readChunk: (word) => ({ pts: word.length }),
    });
    // @ts-expect-error
    flow.tap('b', words, { readChunk: (word) => ({ pts: word.time }) });
    // @ts-expect-error
    flow.point('c', { bufferChecksum: true });
    // @ts-expect-error
    (await createHarness('identity')).pushEvent({ type: 'seek' });`;
    const options = `--noEmit --strict --skipLibCheck --allowJs --module nodenext --types node --lib ${lib}`;
    const compiler = path.join(root, 'node_modules/typescript/bin/tsc');
    const result = await projectWith(files).node([compiler, ...options.split(' '), ...Object.keys(files)]);
    expect(result).toMatchObject({ code: 0, all: '' });
  },
);

test.each(samples)('$file runs, and runs again in CI', async ({ file, code }) => {
  const isVitestFile = /from '(validateflow\/)?vitest'/.test(code);
  const program = transformSync(code, { loader: 'ts', target: 'node20' }).code;
  const project = projectWith(
    isVitestFile ? { [file.replace('.', '.test.')]: code } : { 'sample.js': program },
  );
  const run = (env) =>
    isVitestFile ? project.vitest(['--testTimeout=120000'], env) : project.node(['sample.js'], env);
  for (const env of [{}, { CI: 'true' }]) {
    const result = await run(env);
    expect(result.code, result.output ?? result.all).toBe(0);
  }
});
