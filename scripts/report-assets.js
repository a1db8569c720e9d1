// Bundles the script and the style of the HTML report, which the command carries as text.
import path from 'node:path';
import { build } from 'esbuild';

async function bundled(name) {
  const entry = path.join(import.meta.dirname, '../src/reporters/html/browser', name);
  const options = { bundle: true, minify: true, write: false, format: 'esm', target: 'es2022' };
  const { outputFiles } = await build({ entryPoints: [entry], ...options });
  return outputFiles[0].text;
}

/** For esbuild's `define`. */
export const reportAssets = {
  REPORT_ASSETS: JSON.stringify({ script: await bundled('main.ts'), style: await bundled('style.css') }),
};
