import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { root } from './support/project.js';

const manual = readdirSync(path.join(root, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const prose = (page) => readFileSync(path.join(root, page), 'utf8').replace(/^```[^]*?^```$/gm, '');
const linksOf = (page) =>
  [...prose(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, target]) => target);

/** As GitHub makes them of headings. */
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link in the README and the docs leads to a file and a heading', () => {
  const broken = ['README.md', ...manual].flatMap((page) =>
    linksOf(page)
      .filter((link) => {
        const [name, anchor] = link.split('#');
        const file = name ? path.join(path.dirname(page), name) : page;
        return !existsSync(path.join(root, file)) || (anchor && !anchorsOf(file).includes(anchor));
      })
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(manual));
});
