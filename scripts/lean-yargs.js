// An esbuild plugin that takes out of yargs what costs milliseconds at every start, and serves nothing that we use.

/** By the name under which yargs imports it. */
const standIns = {
  // It warns of arguments of the wrong type in our calls of yargs. TypeScript has checked those.
  'argsert.js': 'export function argsert() {}',
  // It searches for a package.json, to guess the version that we then give.
  'escalade/sync': "export default () => '';",
  // For commandDir and config files.
  'node:module': 'export const createRequire = () => undefined;',
  assert: `
    const check = (holds, message) => { if (!holds) throw new Error(message ?? 'An assertion in yargs failed.'); };
    export const strictEqual = (actual, expected, message) => check(actual === expected, message);
    export const notStrictEqual = (actual, expected, message) => check(actual !== expected, message);`,
};

export const leanYargs = {
  name: 'lean-yargs',
  setup(build) {
    const filter = new RegExp(`^(\\.+/)?(${Object.keys(standIns).join('|')})$`);
    build.onResolve({ filter }, ({ path, importer }) =>
      /node_modules[\\/]yargs/.test(importer) ? { path: filter.exec(path)[2], namespace: 'lean' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'lean' }, ({ path }) => ({ contents: standIns[path] }));
  },
};
