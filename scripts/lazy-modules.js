// An esbuild plugin for the command and its worker. The modules below take milliseconds to load, and most runs never
// call them, so each is loaded at its first call instead of at the start.
import { isBuiltin } from 'node:module';

/** The functions that are imported from each. `default` is an object whose members are used. */
const lazyExports = {
  'fs/promises': ['open', 'readdir', 'readFile', 'rm', 'stat', 'writeFile'],
  module: ['createRequire'],
  readline: ['createInterface'],
  'stream/promises': ['pipeline'],
  'timers/promises': ['setTimeout'],
  zlib: ['gzipSync'],
  'fast-glob': ['default'],
  sax: ['default'],
};

function standIn(name) {
  const real = `require(${JSON.stringify(isBuiltin(name) ? `node:${name}` : name)})`;
  const lines = lazyExports[name].map((member) =>
    member === 'default'
      ? `export default new Proxy({}, { get: (_, key) => ${real}[key] });`
      : `export const ${member} = (...args) => ${real}.${member}(...args);`,
  );
  return lines.join('\n');
}

export const lazyModules = {
  name: 'lazy-modules',
  setup(build) {
    const filter = new RegExp(`^(node:)?(${Object.keys(lazyExports).join('|')})$`);
    // Other packages that use these are themselves loaded late, and may want other exports.
    const isEager = (importer) => !/node_modules[\\/](?!yargs)/.test(importer);
    build.onResolve({ filter }, ({ path, kind, importer }) =>
      kind === 'import-statement' && isEager(importer)
        ? { path: path.replace('node:', ''), namespace: 'lazy' }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: standIn(path),
      resolveDir: '.',
    }));
  },
};
