// JSON that comes from outside, such as an artifact of a CI job.
import { readFileSync } from 'node:fs';
import { getDotPath, safeParse, type GenericSchema, type InferOutput } from 'valibot';
import { fileError } from '../support/file-error.js';
import { InputError, messageOf } from '../support/input-error.js';
import { decodeText } from './decode-text.js';

/** `what` completes "FILE is not ...". */
export function readJson<Schema extends GenericSchema>(
  file: string,
  schema: Schema,
  what: string,
): InferOutput<Schema> {
  let data: unknown;
  try {
    data = JSON.parse(decodeText(readFileSync(file), file));
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (!(error instanceof SyntaxError)) throw fileError('read', file, error);
    throw new InputError(`${file} is not ${what}: ${messageOf(error)}.`);
  }
  const { success, output, issues } = safeParse(schema, data, { abortEarly: true });
  if (success) return output;
  throw new InputError(
    `${file} is not ${what}: ${getDotPath(issues[0]) ?? 'its content'} is missing or wrong.`,
  );
}
