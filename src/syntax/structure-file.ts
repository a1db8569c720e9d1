// Reads a file of structures, with its includes in place.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from './decode-text.js';
import { asText, optional } from './field-values.js';
import { fileError } from '../support/file-error.js';
import { InputError, type Location } from '../support/input-error.js';
import { limits } from '../support/limits.js';
import { parseStructures } from './parse-structure.js';
import type { Structure } from './structure.js';

export interface IncludeOptions {
  /** Where an include is looked for when it is not beside the including file. */
  readonly folders: readonly string[];
  /** Replaces the variables in an include's location. */
  readonly expand?: (location: string) => string;
}

/** Reads the files of one test, and remembers which they were. */
export class StructureFiles {
  /** The content of every file read so far, by path. */
  readonly contents = new Map<string, Buffer>();
  private bytesRead = 0;
  private filesRead = 0;

  constructor(private readonly includes: IncludeOptions) {}

  read(file: string, from?: Location, includers: readonly string[] = []): Structure[] {
    const bytes = this.load(file, from);
    const chain = [...includers, realpathSync(file)];
    if (new Set(chain).size < chain.length) {
      throw new InputError(`Files include each other: ${chain.join(' -> ')}. Break the cycle.`, from);
    }
    if (includers.length > limits.includeDepth) {
      throw new InputError(
        `Includes nest deeper than the limit of ${limits.includeDepth}. Flatten them.`,
        from,
      );
    }
    const text = decodeText(bytes, file);
    // A config or scenario that lost its content would leave a test that passes and checks nothing.
    if (text.trim() === '') {
      throw new InputError('This file is empty. Restore it, or put a comment in it.', { file, line: 1 });
    }
    return parseStructures(text, { file, line: 1 }).flatMap((structure) =>
      structure.name === 'include' ? this.read(this.locate(structure), structure.location, chain) : structure,
    );
  }

  private load(file: string, from: Location | undefined): Buffer {
    if (++this.filesRead > limits.includedFiles) {
      throw new InputError(`The test includes more than the limit of ${limits.includedFiles} files.`, from);
    }
    try {
      const stats = statSync(file);
      if (!stats.isFile()) throw new InputError(`Cannot read ${file}: it is not a file. Name a file.`, from);
      this.bytesRead += stats.size;
      if (this.bytesRead > limits.fileBytes) {
        const limit = `the limit of ${limits.fileBytes / 2 ** 20} MiB for a file and its includes`;
        throw new InputError(`${file} is larger than ${limit}. Split the test.`, from);
      }
      const bytes = readFileSync(file);
      this.contents.set(path.resolve(file), bytes);
      return bytes;
    } catch (error) {
      throw fileError('read', file, error, from);
    }
  }

  private locate(include: Structure): string {
    const { location } = include;
    const written = optional(include, 'location', asText);
    if (written === undefined) {
      throw new InputError('include needs a file. Write include, location="name.meta".', location);
    }
    const target = this.includes.expand?.(written) ?? written;
    const beside = path.resolve(path.dirname(location.file), target);
    const candidates = [beside, ...this.includes.folders.map((folder) => path.resolve(folder, target))];
    return candidates.find((candidate) => existsSync(candidate)) ?? beside;
  }
}
