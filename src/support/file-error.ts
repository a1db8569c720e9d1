import { InputError, messageOf, type Location } from './input-error.js';

const explanations: Record<string, string> = {
  ENOENT: 'it does not exist. Check the path',
  ENOSPC: 'the disk is full. Free some space and run again',
  EDQUOT: 'the disk quota is used up. Free some space and run again',
  EFBIG: 'the file is larger than the system allows. Raise the file size limit',
  EROFS: 'the folder is read-only. Use a writable folder',
  EACCES: 'permission denied, as in a read-only folder. Change the permissions or use another folder',
  EPERM: 'permission denied, as in a read-only folder. Change the permissions or use another folder',
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'a part of the path is a file, not a folder. Check the path',
  EEXIST: 'a file stands where a folder is needed. Move that file',
  ENAMETOOLONG: 'the name is too long. Use a shorter name',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns a file system error into a message with the cause and the fix. */
export function fileError(verb: string, path: string, error: unknown, location?: Location): InputError {
  if (error instanceof InputError) return error;
  const cause = explanations[errorCode(error) ?? ''] ?? messageOf(error);
  return new InputError(`Cannot ${verb} ${path}: ${cause}.`, location);
}
