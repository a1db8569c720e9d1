import { closeSync, openSync, writeSync } from 'node:fs';
import path from 'node:path';
import { createFolder } from '../support/create-folder.js';
import { fileError } from '../support/file-error.js';
import { InputError } from '../support/input-error.js';
import { limits } from '../support/limits.js';

/**
 * The file that a log goes to while its stream runs. It has a temporary name, so that two runs of one test
 * never read each other's lines.
 */
export class Recording {
  /** Why the log is incomplete. Writing never throws, since it happens in the path of the stream. */
  failure: InputError | undefined;
  private descriptor: number | undefined;
  private size = 0;

  constructor(
    readonly file: string,
    private readonly pad: string,
    private readonly maxBytes: number = limits.logBytes,
  ) {
    createFolder(path.dirname(file));
    this.attempt(() => (this.descriptor = openSync(file, 'wx')));
    if (this.failure) throw this.failure;
  }

  readonly write = (bytes: Uint8Array): void => {
    const { descriptor } = this;
    if (this.failure || descriptor === undefined) return;
    this.size += bytes.length;
    if (this.size > this.maxBytes) {
      this.failure = new InputError(
        `The log of ${this.pad} grew past the limit of ${this.maxBytes} bytes. End the stream sooner, or log less.`,
      );
      return;
    }
    this.attempt(() => {
      for (let written = 0; written < bytes.length;) written += writeSync(descriptor, bytes, written);
    });
  };

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) this.attempt(() => closeSync(descriptor));
  }

  private attempt(operation: () => void): void {
    try {
      operation();
    } catch (error) {
      this.failure ??= fileError(`write the log of ${this.pad} in`, path.dirname(this.file), error);
    }
  }
}
