import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { blocks, shellIn } from './page.js';

/** `...` stands for any text within a line, or alone on a line for any lines. */
function patternOf(shown) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const lines = shown.split('\n').slice(0, -1);
  const parts = lines.map((line) =>
    line === '...' ? '(?:.*\n)*' : `${line.split('...').map(literal).join('.*')}\n`,
  );
  return new RegExp(`^${parts.join('')}$`);
}

test('each command of the guide prints what the guide shows', async () => {
  const project = createProject();
  const shell = shellIn(project);
  let commands = 0;
  for (const { language, text, file } of blocks) {
    if (language === 'text') project.write(file, text);
    if (language !== 'console') continue;
    for (const step of text.split(/^\$ /m).slice(1)) {
      const [, script, shown] = /^([^]*?(?<!\\))\n([^]*)$/.exec(step);
      expect((await shell(script)).stdout, script).toMatch(patternOf(shown));
      commands++;
    }
  }
  expect(commands).toBeGreaterThan(10);
});
