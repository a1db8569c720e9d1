// What the tap has said about objects. It keeps each one alive until `release`, so an address stays that object's.
import { currentProcess, perProcess, type TestProcess } from '../host/test-process.js';
import { declare, type Pointer } from './declare.js';

/** As native/tap/objects.c writes it. Addresses are decimal text. */
export interface Description {
  readonly address: string;
  /** Tells it from an earlier object at the same address. */
  readonly serial: number;
  readonly class: string;
  readonly type: string;
  /** The names of its type, of that one's ancestors and of its interfaces. */
  readonly types: readonly string[];
  /** These three, of a GstObject. */
  readonly name?: string | null;
  readonly flags?: number;
  readonly parent?: string;
  /** Of a pad. */
  readonly isSource?: boolean;
  /** These two, of an element that a factory made. */
  readonly factory?: string;
  readonly klass?: string | null;
}

interface Tree {
  readonly element: Description;
  readonly pads: readonly Description[];
  readonly children: readonly Tree[];
}

const native = declare('tap', {
  vf_describe_each: ['new string', 'pointer'],
  vf_describe_object: ['new string', 'pointer'],
  vf_describe_tree: ['new string', 'pointer'],
  vf_release_claims: ['void', 'bytes', 'uint'],
  vf_release_objects: ['void'],
});

/** All that Node has of one object. It outlives the object and its process. */
export interface Known {
  description: Description;
  readonly process: TestProcess;
  /** How many descriptions have come since it was last released. With none, it may be gone. */
  claims: number;
}

const known = perProcess(() => new Map<Pointer, Known>());

export function remember(description: Description): Pointer {
  const address = BigInt(description.address);
  const earlier = known().get(address);
  if (earlier?.description.serial === description.serial)
    Object.assign(earlier, { description, claims: earlier.claims + 1 });
  else known().set(address, { description, process: currentProcess(), claims: 1 });
  return address;
}

export function isDescribed(address: Pointer): boolean {
  return Boolean(known().get(address)?.claims);
}

export function describeAnew(address: Pointer): Description {
  return known().get(remember(JSON.parse(native.vf_describe_object(address)) as Description))!.description;
}

export function knownOf(address: Pointer): Known {
  if (!isDescribed(address)) describeAnew(address);
  return known().get(address)!;
}

export function describe(address: Pointer): Description {
  return knownOf(address).description;
}

/** The objects of a GstIterator. Frees the iterator. */
export function drainIterator(iterator: Pointer | null): Pointer[] {
  return (JSON.parse(native.vf_describe_each(iterator)) as Description[]).map(remember);
}

/** An element and all inside it, each bin before what it holds, with the pads that they have at this moment. */
export function describeTree(address: Pointer): { element: Pointer; pads: Pointer[] }[] {
  const flatten = ({ element, pads, children }: Tree): ReturnType<typeof describeTree> => [
    { element: remember(element), pads: pads.map(remember) },
    ...children.flatMap(flatten),
  ];
  return flatten(JSON.parse(native.vf_describe_tree(address)) as Tree);
}

/** Lets these objects be finalized, or by default all. One that is described again is kept again. */
export async function release(addresses: Iterable<Pointer> = known().keys()): Promise<void> {
  const pairs = [...addresses].flatMap((address) => {
    const entry = known().get(address);
    if (!entry?.claims) return [];
    const { claims } = entry;
    entry.claims = 0;
    return [address, BigInt(claims)];
  });
  await native.vf_release_claims.async(BigUint64Array.from(pairs), pairs.length / 2);
}

/** Lets every object that was ever described be finalized. Their wrappers must not be used afterwards. */
export async function releaseObjects(): Promise<void> {
  await native.vf_release_objects.async();
}
