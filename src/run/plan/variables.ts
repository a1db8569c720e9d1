// The variables that every test starts with.
import { tmpdir } from 'node:os';
import path from 'node:path';
import { protect } from '../../syntax/protected-text.js';
import { stringValue } from '../../syntax/structure.js';
import { Variables } from '../../syntax/variables.js';

export const nameOf = (file: string): string => path.basename(file, path.extname(file));

function setPaths(variables: Variables, paths: Record<string, string>): void {
  for (const [name, text] of Object.entries(paths)) variables.set(name, stringValue(protect(text)));
}

/** `names` are those of the folder, the name, the name with its dots as slashes, and the path. */
function describeFile(
  variables: Variables,
  file: string,
  names: readonly [string, string, string, string],
): void {
  const [folder, name, nameAsFolder, whole] = names;
  const absolute = path.resolve(file);
  setPaths(variables, {
    [folder]: path.dirname(absolute),
    [name]: nameOf(file),
    [nameAsFolder]: nameOf(file).replaceAll('.', '/'),
    [whole]: absolute,
  });
}

export function setFileVariables(
  variables: Variables,
  kind: 'test' | 'CONFIG' | 'SCENARIO',
  file: string,
): void {
  if (kind === 'test') describeFile(variables, file, ['test_dir', 'test_name', 'test_name_dir', 'test_path']);
  else describeFile(variables, file, [`${kind}_DIR`, `${kind}_NAME`, `${kind}_NAME_DIR`, `${kind}_PATH`]);
}

export function baseVariables(logsDir: string): Variables {
  // The folders of a flow have defaults, so `$(validateflow)` needs to be no more than the config's name.
  const variables = new Variables([
    ['gst_api_version', stringValue('1.0')],
    ['validateflow', stringValue('validateflow')],
  ]);
  setPaths(variables, { TMPDIR: tmpdir(), tmpdir: tmpdir(), LOGSDIR: logsDir, logsdir: logsDir });
  return variables;
}

const sinks = {
  real: ['autovideosink', 'autoaudiosink'],
  timed: ['fakevideosink qos=true max-lateness=20000000', 'fakesink sync=true'],
  untimed: ['fakevideosink sync=false', 'fakesink'],
} as const;

export function setSinkVariables(variables: Variables, kind: keyof typeof sinks): void {
  const [video, audio] = sinks[kind];
  variables.set('videosink', stringValue(video));
  variables.set('audiosink', stringValue(audio));
}
