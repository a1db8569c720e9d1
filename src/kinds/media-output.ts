// Where a test that reads a media file may write.
import { existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { displayPath } from '../support/display-path.js';
import { InputError, type Location } from '../support/input-error.js';
import { planOutput, type OutputFile } from './output-file.js';
import { isSameFile, type Media } from './media-input.js';

export function refuseOverwriting(
  precious: string | undefined,
  output: string,
  role: string,
  location: Location | undefined,
): void {
  if (isSameFile(precious, path.resolve(output)))
    throw new InputError(
      `Writing ${displayPath(output)} would replace ${role}. Name another file.`,
      location,
    );
}

export function planMediaOutput(
  file: string,
  input: Media | undefined,
  location: Location | undefined,
): OutputFile {
  refuseOverwriting(input?.file, file, 'the input', location);
  if (!existsSync(file)) return planOutput(file);
  // The output is renamed into place, which would do away with a device or a link.
  if (statSync(file).isFile()) return planOutput(realpathSync(file));
  throw new InputError(`${displayPath(file)} is a folder, a pipe or a device. Name a plain file.`, location);
}
