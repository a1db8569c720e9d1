// Files that GStreamer and Node both need, when the two are on different machines.
import { appendFileSync, writeFileSync } from 'node:fs';
import { declare } from '../gst/declare.js';
import { takeString } from '../gst/initialize.js';
import { isOnAnotherHost, perProcess } from '../host/test-process.js';
import { displayPath } from '../support/display-path.js';
import { fileError } from '../support/file-error.js';
import { InputError } from '../support/input-error.js';
import type { OutputFile } from './output-file.js';

const glib = declare('glib', {
  g_file_open_tmp: ['int', 'string', 'pointer', 'pointer'],
  access: ['int', 'string', 'int'],
  unlink: ['int', 'string'],
  write: ['int64', 'int', 'bytes', 'size'],
  read: ['int64', 'int', 'pointer', 'size'],
});

const portion = 1 << 18;

/** By the temporary name that each has on this machine. */
const deviceFiles = perProcess(() => new Map<string, { path: string; descriptor: number }>());

/** It has no name, so it goes when the test's process does, however that ends. */
function createOnDevice(): { path: string; descriptor: number } {
  const name = new BigUint64Array(1);
  const descriptor = glib.g_file_open_tmp('validateflow-XXXXXX', name, null);
  if (descriptor >= 0) glib.unlink.send(takeString(name[0]!));
  const path = `/proc/self/fd/${descriptor}`;
  if (glib.access(path, 0) === 0) return { path, descriptor };
  throw new InputError(
    'The device has no place for a temporary file. It needs /proc, and a TMPDIR that may be written, as in --host "ssh board TMPDIR=/data ./host".',
  );
}

/** Returns the path of a file with this content on the device. */
export function copyToDevice(content: Buffer): string {
  const { path, descriptor } = createOnDevice();
  if (Number(glib.write(descriptor, content, content.length)) === content.length) return path;
  throw new InputError("The device's temporary folder is full. Free some space there, or set its TMPDIR.");
}

/** Where GStreamer is to write an output. */
export function pathOnHost({ temporary }: OutputFile): string {
  if (!isOnAnotherHost()) return temporary;
  const file = deviceFiles().get(temporary) ?? createOnDevice();
  deviceFiles().set(temporary, file);
  return file.path;
}

/** Afterwards `temporary` holds what GStreamer has written. */
export function fetchOutput({ file, temporary }: OutputFile): void {
  const descriptor = deviceFiles().get(temporary)?.descriptor;
  if (descriptor === undefined) return;
  const bytes = Buffer.alloc(portion);
  try {
    writeFileSync(temporary, '');
    for (let size; (size = Number(glib.read(descriptor, bytes, portion))) !== 0;) {
      if (size < 0) throw new InputError(`The device cannot read back its copy of ${displayPath(file)}.`);
      appendFileSync(temporary, bytes.subarray(0, size));
    }
  } catch (error) {
    throw fileError('write', displayPath(file), error);
  }
}
