// Lets a file that was built against a new glibc load with an older one. The linker ties each function to a version
// that the builder has, and an older glibc then refuses the whole file. The host and the tap call nothing that is
// new, so they can do without those ties.

const segments = { load: 1, dynamic: 2 };
const tags = { needed: 1, names: 5, namesSize: 10, packedRelocations: 36 };
/** DT_VERSYM, DT_VERNEED and DT_VERNEEDNUM. */
const versionTags = [0x6ffffff0, 0x6ffffffe, 0x6fffffff];
const entrySize = 16;

/** Before 2.34, threads and `dlopen` were in these. Later versions still have them, empty. */
const formerLibraries = ['libdl.so.2', 'libpthread.so.0'];

type Entry = readonly [tag: number, value: bigint];

const wordAt = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

/** Where it is in the file and in memory. */
function findSegment(
  file: Buffer,
  type: number,
): { offset: number; address: number; size: number } | undefined {
  const [first, size, count] = [wordAt(file, 32), file.readUInt16LE(54), file.readUInt16LE(56)];
  const headers = Array.from({ length: count }, (_, index) => first + index * size);
  const at = headers.find((header) => file.readUInt32LE(header) === type);
  if (at === undefined) return undefined;
  return { offset: wordAt(file, at + 8), address: wordAt(file, at + 16), size: wordAt(file, at + 32) };
}

/** The names of the versions are of no use any more, which makes room for those of the libraries. */
function addFormerLibraries(names: Buffer): Entry[] {
  const room = /(?:GLIBC_[\d.]+\0)*GLIBC_2\.34\0(?:GLIBC_[\d.]+\0)*/.exec(names.toString('latin1'));
  if (!room) return [];
  const entries: Entry[] = [];
  let at = room.index;
  for (const library of formerLibraries) {
    if (at + library.length >= room.index + room[0].length) break;
    entries.push([tags.needed, BigInt(at)]);
    at += names.write(`${library}\0`, at);
  }
  return entries;
}

/** Since 2.38, `strtol` and its kin compile to new names. The old ones differ only in not reading `0b101`. */
function restoreOldNames(names: Buffer): void {
  for (const { 1: name, index } of names.toString('latin1').matchAll(/__isoc23_(\w+\0)/g))
    names.write(name!, index);
}

function loosen(file: Buffer): void {
  const [start, dynamic] = [findSegment(file, segments.load), findSegment(file, segments.dynamic)];
  if (!start || !dynamic) return;
  const table = file.subarray(dynamic.offset, dynamic.offset + dynamic.size);
  const entries = Array.from({ length: table.length / entrySize }, (_, index): Entry => [
    wordAt(table, index * entrySize),
    table.readBigUInt64LE(index * entrySize + 8),
  ]);
  const valueOf = (wanted: number): number => Number(entries.find(([tag]) => tag === wanted)?.[1] ?? 0);
  const namesAt = valueOf(tags.names) - start.address;
  // A glibc that cannot read packed relocations must go on refusing them.
  if (valueOf(tags.packedRelocations) || namesAt >= start.size) return;

  const names = file.subarray(start.offset + namesAt).subarray(0, valueOf(tags.namesSize));
  restoreOldNames(names);
  const kept = entries.filter(([tag]) => !versionTags.includes(tag));
  // Zeros end the table.
  table.fill(0);
  for (const [index, [tag, value]] of [...addFormerLibraries(names), ...kept].entries()) {
    table.writeBigUInt64LE(BigInt(tag), index * entrySize);
    table.writeBigUInt64LE(value, index * entrySize + 8);
  }
}

/** Changes each little-endian 64-bit ELF file in `original`: the host has its loader inside it. */
export function forOlderGlibc(original: Buffer): Buffer {
  const copy = Buffer.from(original);
  const start = Buffer.from('\x7fELF\x02\x01\x01', 'latin1');
  for (let at = copy.indexOf(start); at >= 0; at = copy.indexOf(start, at + 1)) loosen(copy.subarray(at));
  return copy;
}
