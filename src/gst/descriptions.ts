// What the tap has said about objects. It keeps each one alive from then on, so an address stays that object's.
import { perProcess } from '../host/test-process.js';
import { declare, type Pointer } from './declare.js';

/** As native/tap/objects.c writes it. Addresses are decimal text. */
export interface Description {
  readonly address: string;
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
  vf_release_objects: ['void'],
});

const known = perProcess(() => new Map<Pointer, Description>());

export function remember(description: Description): Pointer {
  const address = BigInt(description.address);
  known().set(address, description);
  return address;
}

export function isDescribed(address: Pointer): boolean {
  return known().has(address);
}

export function describeAnew(address: Pointer): Description {
  return known().get(remember(JSON.parse(native.vf_describe_object(address)) as Description))!;
}

export function describe(address: Pointer): Description {
  return known().get(address) ?? describeAnew(address);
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

/** Lets every object that was ever described be finalized. Their wrappers must not be used afterwards. */
export async function releaseObjects(): Promise<void> {
  await native.vf_release_objects.async();
}
