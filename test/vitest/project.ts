import { existsSync } from 'node:fs';
import { userProject } from '../streams/user-project.js';

/** A project whose one test file has `value`, from the variable VALUE, and `send` to log it. */
export function projectWith(tests, files = {}) {
  const head = `
    import { afterEach, describe, expect } from 'vitest';
    import { test } from 'validateflow/vitest';
    const value = process.env.VALUE ?? 'a';
    function send(flow, chunk) {
      const point = flow.point('out', { buffersChecksum: 'raw-text' });
      point.write(chunk);
      point.end();
    }`;
  const project = userProject({ 'a.test.js': `${head}\n${tests}`, ...files });
  const expectations = () => (existsSync(project.path('__flows__')) ? project.list('__flows__') : []);
  const firstLines = () => expectations().map((file) => project.read(`__flows__/${file}`).split('\n')[0]);
  return { ...project, expectations, contents: () => firstLines().map((line) => line.split('=')[1]) };
}
