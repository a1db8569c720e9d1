// A variant has expectations of its own where its logs differ from the base ones, such as for another decoder.
import path from 'node:path';
import { InputError } from '../support/input-error.js';

const variantName = /^[a-z\d](?:[\w.+-]{0,62}[\w+-])?$/i;

/** The variant that was asked for: by an option, or else by VALIDATEFLOW_VARIANT. */
export function resolveVariant(option: unknown): string | undefined {
  const name = option ?? (process.env.VALIDATEFLOW_VARIANT || undefined);
  if (name === undefined || (typeof name === 'string' && variantName.test(name))) return name;
  throw new InputError(
    `The variant ${JSON.stringify(name)} is not valid, since it names a folder. Use letters, digits, dots and dashes, as in gst-1.28.`,
  );
}

export function variantFolder(expectationsDir: string, variant: string): string {
  return path.join(expectationsDir, 'variants', variant);
}

/** Where a variant keeps its own version of the expectation `baseFile`. */
export function variantFile(baseFile: string, variant: string): string {
  return path.join(variantFolder(path.dirname(baseFile), variant), path.basename(baseFile));
}

export function isVariantOf(baseFile: string, file: string): boolean {
  const variant = path.basename(path.dirname(file));
  return variantName.test(variant) && file === variantFile(baseFile, variant);
}
