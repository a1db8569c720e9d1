// JSON that comes from outside, such as an artifact of a CI job.
import { readFileSync } from 'node:fs';
import { getDotPath, safeParse, type GenericSchema, type InferOutput } from 'valibot';
import { fileError } from './file-error.js';
import { InputError, messageOf } from './input-error.js';

/** `what` completes "FILE is not ...". */
export function readJson<Schema extends GenericSchema>(
  file: string,
  schema: Schema,
  what: string,
): InferOutput<Schema> {
  let data: unknown;
  try {
    data = JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, ''));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw fileError('read', file, error);
    throw new InputError(`${file} is not ${what}: ${messageOf(error)}.`);
  }
  const { success, output, issues } = safeParse(schema, data, { abortEarly: true });
  if (success) return output;
  throw new InputError(
    `${file} is not ${what}: ${getDotPath(issues[0]) ?? 'its content'} is missing or wrong.`,
  );
}
