// Where `.scenario` files are found.
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { namesIn } from '../../expectations/temporary-files.js';
import { InputError, type Location } from '../../support/input-error.js';
import { builtFile } from '../../support/installation.js';
import { suggestName } from '../../support/nearest-name.js';

const extension = '.scenario';

export function pathList(variable: string): string[] {
  return (process.env[variable] ?? '').split(path.delimiter).filter(Boolean);
}

/** The first that has a name wins. */
export function scenarioFolders(): string[] {
  const data = process.env.XDG_DATA_HOME || path.join(homedir(), '.local/share');
  return [
    ...pathList('GST_VALIDATE_SCENARIOS_PATH'),
    path.join(data, 'gstreamer-1.0/validate/scenarios'),
    builtFile('scenarios'),
  ];
}

/** Files by name. */
export function listScenarios(): Map<string, string> {
  const found = scenarioFolders().flatMap((folder) =>
    namesIn(folder)
      .filter((name) => name.endsWith(extension))
      .map((name): [string, string] => [path.basename(name, extension), path.join(folder, name)]),
  );
  return new Map([...new Map(found.reverse())].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function findScenario(nameOrPath: string, from?: Location): string {
  if (existsSync(nameOrPath) && statSync(nameOrPath).isFile()) return path.resolve(nameOrPath);
  const known = listScenarios();
  const file = known.get(nameOrPath.replace(/\.scenario$/, ''));
  if (file) return file;
  throw new InputError(
    `There is no scenario "${nameOrPath}", as a file or in GST_VALIDATE_SCENARIOS_PATH. ${suggestName(nameOrPath, known.keys())}`,
    from,
  );
}
