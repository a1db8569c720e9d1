// The one definition of how the tap is compiled: by the build, on first use, and with sanitizers.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { errorCode, fileError } from '../../support/file-error.js';
import { InputError } from '../../support/input-error.js';

/** The content of each C file and header, by name. */
export type TapSources = ReadonlyMap<string, Buffer>;

export const tapFileName = `${process.platform}-${process.arch}.so`;

// GStreamer's symbols stay undefined until the tap is loaded. Only Apple's linker must be told so.
// nodelete: koffi unloads its libraries as Node exits, while the tap's threads may still be running its code.
const flags = ['-O2', '-shared', '-fPIC', '-fvisibility=hidden'].concat(
  process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : ['-Wl,-z,nodelete'],
);

const compilerHint =
  'Install one (Debian: "sudo apt-get install gcc libc6-dev", Fedora: "sudo dnf install gcc", ' +
  'macOS: "xcode-select --install"), or name it in the environment variable CC.';

export class NoCompilerError extends InputError {}

export function readTapSources(folder: string): TapSources {
  try {
    const names = readdirSync(folder).filter((name) => /\.[ch]$/.test(name));
    return new Map(names.sort().map((name) => [name, readFileSync(path.join(folder, name))]));
  } catch (error) {
    throw fileError('read the sources of the tap in', folder, error);
  }
}

/** Changes whenever the files or the way to compile them do. */
export function fingerprint(files: TapSources): string {
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256').update(flags.join(' '));
  for (const [name, content] of files) hash.update(`\0${name}\0${content.length}\0`).update(content);
  return hash.digest('hex').slice(0, 16);
}

/** Has `write` make `target` in a folder of its own, then renames it: racing processes see all or nothing. */
export function createAtomically(target: string, write: (file: string) => void): void {
  const scratch = `${target}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    mkdirSync(scratch, { recursive: true });
    try {
      const file = path.join(scratch, path.basename(target));
      write(file);
      renameSync(file, target);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  } catch (error) {
    throw fileError('write', target, error);
  }
}

export function compileTap(sources: TapSources, target: string, extraFlags: readonly string[] = []): void {
  const [compiler = 'cc', ...compilerFlags] = process.env.CC?.match(/\S+/g) ?? [];
  createAtomically(target, (output) => {
    // Inside the executable, the sources are not files that a compiler can open.
    const cwd = path.dirname(output);
    for (const [name, content] of sources) writeFileSync(path.join(cwd, name), content);
    const units = [...sources.keys()].filter((name) => name.endsWith('.c'));
    const args = [...compilerFlags, ...flags, ...extraFlags, ...units, '-o', path.basename(output)];
    const { spawnSync } = process.getBuiltinModule('node:child_process');
    const { error, status, stderr } = spawnSync(compiler, args, { cwd, encoding: 'utf8' });
    if (status === 0) return;
    const task = `The native tap must be built once for ${process.platform}-${process.arch}`;
    if (errorCode(error) === 'ENOENT') {
      throw new NoCompilerError(`${task}, but there is no C compiler "${compiler}". ${compilerHint}`);
    }
    const complaint = error?.message ?? stderr.trim();
    throw new InputError(
      `${task}, but "${compiler}" failed:\n${complaint}\nIt needs a C11 compiler. ${compilerHint}`,
    );
  });
}
