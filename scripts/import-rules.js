// Lint rules about what a source file imports. They count imports of types too, which the usual plugins leave out,
// and read other files with a pattern instead of a parser, which keeps them fast.
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';

const root = path.join(import.meta.dirname, '..');
const relative = (file) => path.relative(root, file).replaceAll(path.sep, '/');
const resolve = (from, specifier) => path.resolve(path.dirname(from), specifier.replace(/\.js$/, '.ts'));
const cache = new Map();

function importsOf(file) {
  if (!existsSync(file)) return [];
  const { mtimeMs } = statSync(file);
  if (cache.get(file)?.mtimeMs !== mtimeMs) {
    const found = readFileSync(file, 'utf8').matchAll(/\b(?:from |import\(?) ?'(\.[^']+)'/g);
    cache.set(file, { mtimeMs, imports: [...found].map(([, specifier]) => resolve(file, specifier)) });
  }
  return cache.get(file).imports;
}

/** The shortest chain of imports from `start` to `goal`, if there is one. */
function chainTo(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
}

/** A rule that asks `complain` about each relative import. */
function importRule(complain) {
  return {
    create(context) {
      const look = ({ source }) => {
        if (!source?.value?.startsWith('.')) return;
        const message = complain(context.filename, resolve(context.filename, source.value));
        if (message) context.report({ node: source, message });
      };
      return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': look };
    },
  };
}

const kindOf = (file) => /^src\/kinds\/([^/]+)\//.exec(relative(file))?.[1];

export const importRules = {
  rules: {
    'no-cycle': importRule((file, imported) => {
      const chain = chainTo(imported, file);
      return chain && `This import closes a cycle: ${chain.map(relative).join(' -> ')}.`;
    }),
    'kinds-apart': importRule((file, imported) => {
      const kind = kindOf(imported);
      const mayName = kind === kindOf(file) || /^(cli\/|src\/kinds\/kinds\.ts)/.test(relative(file));
      return (
        kind &&
        !mayName &&
        `Only src/kinds/kinds.ts and cli may import the kind ${kind}. Move what is shared to src/kinds.`
      );
    }),
  },
};
