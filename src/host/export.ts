// Writes the host as one executable for another machine: the program, then its tap, then a trailer.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../support/input-error.js';
import { builtFile } from '../support/installation.js';
import { binaryOf, hostVersion } from './binaries.js';
import { compile, createAtomically, NoCompilerError, readSources, type Part } from './compile.js';
import { forOlderGlibc } from './older-glibc.js';
import { trailerMark, wireOffsets, wireSizes } from './wire.js';

/** By Node's name. `machine` is the number in the header of an ELF file. */
const targets = {
  arm64: { aliases: ['aarch64'], machine: 183, triple: 'aarch64-linux-gnu', debian: 'arm64' },
  x64: { aliases: ['x86_64', 'amd64'], machine: 62, triple: 'x86_64-linux-gnu', debian: 'amd64' },
};
type Architecture = keyof typeof targets;

function architectureNamed(name: string): Architecture {
  const known = Object.keys(targets) as Architecture[];
  const found = known.find((key) => key === name || targets[key].aliases.includes(name));
  if (!found) throw new InputError(`--arch ${name} is not valid. Use one of: ${known.join(', ')}.`);
  return found;
}

function crossCompile(part: Part, architecture: Architecture, file: string): Buffer {
  const { machine, triple, debian } = targets[architecture];
  const compiler = process.env.CC || `${triple}-gcc`;
  const fix =
    `Install one (Debian: "sudo apt-get install gcc-${triple.replace('_', '-')} libc6-dev-${debian}-cross"), ` +
    "or name that of the device's SDK in the environment variable CC.";
  const sources = readSources(builtFile('native', 'source'));
  try {
    compile(file, { part, sources, version: hostVersion(), compiler, system: 'linux' });
  } catch (error) {
    if (!(error instanceof NoCompilerError)) throw error;
    throw new InputError(`There is no C compiler "${compiler}" to build for ${architecture}. ${fix}`);
  }
  const built = readFileSync(file);
  if (built.toString('latin1', 1, 4) === 'ELF' && built.readUInt16LE(18) === machine) return built;
  throw new InputError(`The compiler "${compiler}" does not build for Linux on ${architecture}. ${fix}`);
}

function trailerFor(tap: Buffer): Buffer {
  const trailer = Buffer.alloc(wireSizes.VfTrailer);
  trailer.writeUInt32LE(tap.length, wireOffsets['VfTrailer.size']);
  trailer.write(trailerMark, wireOffsets['VfTrailer.mark']);
  return trailer;
}

/** A rename would replace a device such as /dev/null, and a mistyped path must not overwrite a test or a recording. */
function checkReplaceable(file: string): void {
  if (!existsSync(file)) return;
  const status = statSync(file);
  if (status.isFile() && (status.size === 0 || readFileSync(file).includes('validateflow-host '))) return;
  throw new InputError(`${file} exists, and is not a host. Name another file, or remove it first.`);
}

/** With no `architectureName`, it is for this machine, and needs no compiler. */
export function exportHost(file: string, architectureName?: string): void {
  const architecture = architectureName === undefined ? undefined : architectureNamed(architectureName);
  const isOwn = architecture === process.arch && process.platform === 'linux' && !process.env.CC;
  checkReplaceable(file);
  createAtomically(file, (copy) => {
    const [host, tap] = (['host', 'tap'] as const)
      .map((part) =>
        !architecture || isOwn
          ? readFileSync(binaryOf(part))
          : crossCompile(part, architecture, `${copy}.${part}`),
      )
      .map(forOlderGlibc) as [Buffer, Buffer];
    writeFileSync(copy, Buffer.concat([host, tap, trailerFor(tap)]), { mode: 0o755 });
  });
}
