// Loads a user's TypeScript or JavaScript.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Jiti from 'jiti';
import { messageOf } from './input-error.js';
import { builtFile } from './installation.js';

/** The module gets `validateflow` even where no package is installed, as with the executable. */
export async function importModule(file: string, validateflow: object): Promise<Record<string, unknown>> {
  const { createJiti } = createRequire(builtFile('validateflow.cjs'))('jiti') as typeof Jiti;
  const loader = createJiti(path.resolve('noop.js'), {
    virtualModules: { validateflow },
    tryNative: false,
    // A later run in this process, as with --watch, must see the file as it is then.
    moduleCache: false,
  });
  try {
    return await loader.import(path.resolve(file));
  } catch (error) {
    throw new Error(messageOf(error).split('\nRequire stack')[0], { cause: error });
  }
}
