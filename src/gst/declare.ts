// Turns a table of C signatures into typed functions. Each is bound on its first use.
import { koffi, library, type LibraryName } from './library.js';

/** An address, or a GType. */
export type Pointer = bigint;

interface Arguments {
  boolean: boolean;
  int: number;
  uint: number;
  int64: bigint;
  uint64: bigint;
  size: number;
  double: number;
  string: string | null;
  pointer: Pointer | NodeJS.TypedArray | null;
}

interface Results extends Omit<Arguments, 'pointer' | 'string'> {
  void: void;
  pointer: Pointer;
  'pointer?': Pointer | null;
  string: string;
  'string?': string | null;
  /** The caller frees it. */
  'new string': string;
}

/** The result, then the arguments. */
type Signature = readonly [keyof Results, ...(keyof Arguments)[]];
type ArgumentsOf<List> = { -readonly [Index in keyof List]: Arguments[List[Index] & keyof Arguments] };

type NativeFunction<S> = S extends readonly [infer Result extends keyof Results, ...infer List]
  ? {
      (...args: ArgumentsOf<List>): Results[Result];
      /** Runs on another thread. Any call that can block or emit a signal must use this. No doubles. */
      async(...args: ArgumentsOf<List>): Promise<Results[Result]>;
    }
  : never;

export type ThreadCaller = (address: Pointer, args: BigUint64Array) => Promise<bigint>;

const koffiTypes: Record<keyof Results, string> = {
  ...{ void: 'void', boolean: 'int', int: 'int', uint: 'uint', int64: 'int64', uint64: 'uint64' },
  ...{ size: 'size_t', double: 'double', string: 'str', 'string?': 'str' },
  ...{ pointer: 'void *', 'pointer?': 'void *', 'new string': 'void *' },
};

let free: ((address: Pointer) => void) | undefined;

export function takeString(address: Pointer | null): string {
  if (!address) return '';
  const text = koffi().decode.string(address);
  (free ??= library('glib').func('g_free', 'void', ['void *']) as (address: Pointer) => void)(address);
  return text;
}

function fromKoffi(type: keyof Results, value: unknown): unknown {
  if (type === 'boolean') return value !== 0;
  if (type === 'int64' || type === 'uint64') return BigInt(value as number | bigint);
  return type === 'new string' ? takeString(value as Pointer | null) : value;
}

/** Only the low half of the register holds an int. */
function fromRegister(type: keyof Results, value: bigint): unknown {
  if (type === 'int' || type === 'boolean') return fromKoffi(type, Number(BigInt.asIntN(32, value)));
  if (type === 'uint') return Number(BigInt.asUintN(32, value));
  if (type === 'size') return Number(value);
  if (type === 'int64') return BigInt.asIntN(64, value);
  if (type === 'uint64') return value;
  if (type === 'string' || type === 'string?') return value ? koffi().decode.string(value) : null;
  return type === 'void' ? undefined : fromKoffi(type, value || null);
}

function toRegister(value: unknown): bigint {
  if (ArrayBuffer.isView(value)) return koffi().address(value);
  return BigInt.asUintN(64, BigInt((value as number | bigint | boolean | null) ?? 0));
}

/** Memory that another thread is using must not be collected. */
const argumentsInUse = new Set<unknown[]>();

function bind(
  from: LibraryName,
  name: string,
  [result, ...types]: Signature,
  onThread: ThreadCaller,
): unknown {
  let native: ((...args: unknown[]) => unknown) | undefined;
  const call = (...args: unknown[]): unknown => {
    native ??= library(from).func(
      name,
      koffiTypes[result],
      types.map((type) => koffiTypes[type]),
    );
    return fromKoffi(
      result,
      native(...args.map((value) => (typeof value === 'boolean' ? Number(value) : value))),
    );
  };
  call.async = async (...args: unknown[]): Promise<unknown> => {
    const held = args.map((value) => (typeof value === 'string' ? Buffer.from(`${value}\0`) : value));
    const registers = new BigUint64Array(6);
    registers.set(held.map(toRegister));
    argumentsInUse.add(held);
    try {
      return fromRegister(result, await onThread(library(from).symbol(name) as Pointer, registers));
    } finally {
      argumentsInUse.delete(held);
    }
  };
  return call;
}

export type NativeFunctions<Table> = { readonly [Name in keyof Table]: NativeFunction<Table[Name]> };
export type SignatureTable = Readonly<Record<string, Signature>>;

export function bindAll<const Table extends SignatureTable>(
  from: LibraryName,
  table: Table,
  onThread: ThreadCaller,
): NativeFunctions<Table> {
  const bound = Object.entries(table).map(([name, signature]) => [
    name,
    bind(from, name, signature, onThread),
  ]);
  return Object.fromEntries(bound) as NativeFunctions<Table>;
}
