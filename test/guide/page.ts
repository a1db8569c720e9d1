// The code blocks of docs/guide.md, and a shell to run them in.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { command, root, start } from '../support/project.js';

const page = readFileSync(path.join(root, 'docs/guide.md'), 'utf8');

/** `file` is set where the first line of a block is a comment that names one. */
export const blocks = [...page.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, text]) => ({
  language,
  text,
  file: /^# (\S+)\n/.exec(text)?.[1],
}));

/** Installs the command as npm would. Returns a function that runs a script there, with both outputs in `stdout`. */
export function shellIn(project) {
  const bin = project.path('node_modules/.bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(command, path.join(bin, 'validateflow'));
  project.write('package.json', '{}');
  const base = {
    PATH: `${bin}:${process.env.PATH}`,
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  };
  return (script, env) =>
    start('sh', ['-ec', `exec 2>&1\n${script}`], {
      cwd: project.dir,
      env: project.environment({ ...base, ...env }),
    }).done;
}
