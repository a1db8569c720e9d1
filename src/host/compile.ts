// The one definition of how the host and its tap are compiled: by the build, on first use, and with sanitizers.
import type { SpawnSyncReturns } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { errorCode, fileError } from '../support/file-error.js';
import { InputError } from '../support/input-error.js';

/** The content of each C file and header, by its path inside `native`. */
export type Sources = ReadonlyMap<string, Buffer>;

/** The host is a program. The tap is the library that it loads beside GStreamer. Each has a folder of sources. */
export const parts = ['host', 'tap'] as const;
export type Part = (typeof parts)[number];

export function fileNameOf(part: Part, architecture: string = process.arch): string {
  return `${process.platform}-${architecture}${part === 'tap' ? '.so' : ''}`;
}

const commonFlags = ['-O2', '-std=gnu11', '-D_GNU_SOURCE', '-pthread', '-Wall', '-Wextra'];

function ownFlags(part: Part, system: NodeJS.Platform): string[] {
  // The tap looks up a hook in the host by its name.
  if (part === 'host') return ['-rdynamic'];
  // GStreamer's symbols stay undefined until the tap is loaded. Only Apple's linker must be told so.
  const undefinedSymbols = system === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
  return ['-shared', '-fPIC', '-fvisibility=hidden', ...undefinedSymbols];
}

const compilerHint =
  'Install one (Debian: "sudo apt-get install gcc libc6-dev", Fedora: "sudo dnf install gcc", ' +
  'macOS: "xcode-select --install"), or name it in the environment variable CC.';

export class NoCompilerError extends InputError {}

export function readSources(folder: string): Sources {
  try {
    const names = ['', ...parts].flatMap((inner) =>
      readdirSync(path.join(folder, inner)).map((name) => path.posix.join(inner, name)),
    );
    const files = names.filter((name) => /\.[ch]$/.test(name)).sort();
    return new Map(files.map((name) => [name, readFileSync(path.join(folder, name))]));
  } catch (error) {
    throw fileError('read the sources of the host in', folder, error);
  }
}

/** Changes whenever the files do. */
export function fingerprint(files: Sources): string {
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256').update(commonFlags.join(' '));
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

export interface Compilation {
  readonly part: Part;
  readonly sources: Sources;
  /** What the two ends of a link compare. */
  readonly version: string;
  readonly flags?: readonly string[];
  /** With its own flags, if any. By default CC, or `cc`. */
  readonly compiler?: string;
  /** The system that the compiler builds for. By default this machine's. */
  readonly system?: NodeJS.Platform;
}

export function compile(target: string, compilation: Compilation): void {
  const { part, sources, version, flags = [], compiler, system = process.platform } = compilation;
  const [program = 'cc', ...programFlags] = (compiler ?? process.env.CC)?.match(/\S+/g) ?? [];
  createAtomically(target, (output) => {
    // Inside the executable, the sources are not files that a compiler can open.
    const cwd = path.join(path.dirname(output), 'native');
    for (const inner of parts) mkdirSync(path.join(cwd, inner), { recursive: true });
    for (const [name, content] of sources) writeFileSync(path.join(cwd, name), content);
    const units = [...sources.keys()].filter((name) => name.startsWith(`${part}/`) && name.endsWith('.c'));
    const run = (args: string[]): SpawnSyncReturns<string> =>
      process
        .getBuiltinModule('node:child_process')
        .spawnSync(program, [...programFlags, ...commonFlags, ...args, '-ldl'], { cwd, encoding: 'utf8' });
    // The host carries the loader. That goes into programs of the user's, so it gets no sanitizer.
    const loader =
      part === 'host' && system === 'linux'
        ? run(['-shared', '-fPIC', '-s', 'loader.c', '-o', 'loader.so'])
        : undefined;
    const { error, status, stderr } =
      loader && loader.status !== 0
        ? loader
        : run([
            ...ownFlags(part, system),
            `-DVF_VERSION="${version}"`,
            ...flags,
            ...units,
            '-o',
            path.resolve(output),
          ]);
    if (status === 0) return;
    const task = `The native ${part} must be built once for this platform`;
    if (errorCode(error) === 'ENOENT') {
      throw new NoCompilerError(`${task}, but there is no C compiler "${program}". ${compilerHint}`);
    }
    const complaint = error?.message ?? stderr.trim();
    throw new InputError(
      `${task}, but "${program}" failed:\n${complaint}\nIt needs a C11 compiler. ${compilerHint}`,
    );
  });
}
