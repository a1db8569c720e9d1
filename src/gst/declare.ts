// Turns a table of C signatures into typed functions, which run in the test's process.
import type { Call, CallArgument, CallResult } from '../host/calls.js';
import { currentProcess } from '../host/test-process.js';
import { wire } from '../host/wire.js';
import { requireLibrary, type LibraryName } from './library.js';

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
  /** An array is copied to the process for the call, and copied back. The function must not keep its address. */
  pointer: Pointer | NodeJS.TypedArray | null;
  /** The same, where the function only reads it. */
  bytes: Pointer | NodeJS.TypedArray | null;
}

interface Results extends Omit<Arguments, 'pointer' | 'string' | 'bytes'> {
  void: void;
  pointer: Pointer;
  'pointer?': Pointer | null;
  string: string;
  'string?': string | null;
  /** The function made it, and it is freed once it is copied. NULL gives the empty string. */
  'new string': string;
}

/** The result, then the arguments. At most 10 of those may be other than doubles, and 4 doubles. */
type Signature = readonly [keyof Results, ...(keyof Arguments)[]];
type ArgumentsOf<List> = { -readonly [Index in keyof List]: Arguments[List[Index] & keyof Arguments] };

/** All calls start in the order in which they are made. While a signal is held, they run on the held thread. */
type NativeFunction<S> = S extends readonly [infer Result extends keyof Results, ...infer List]
  ? {
      /** For a call that neither blocks nor emits a signal. Node waits for it, unless there is nothing to return. */
      (...args: ArgumentsOf<List>): Results[Result];
      /** The same, where the result does not matter. It costs no round trip. */
      send(...args: ArgumentsOf<List>): void;
      /** Runs on the main thread, after the calls that are already waiting for that. */
      async(...args: ArgumentsOf<List>): Promise<Results[Result]>;
      /** Runs on a thread of its own, since it may wait for something that only a later call brings about. */
      blocking(...args: ArgumentsOf<List>): Promise<Results[Result]>;
    }
  : never;

const resultKinds: Partial<Record<keyof Results, number>> = {
  double: wire.VF_RESULT_DOUBLE,
  string: wire.VF_RESULT_TEXT,
  'string?': wire.VF_RESULT_TEXT,
  'new string': wire.VF_RESULT_NEW_TEXT,
};

/** Only the low half of the register holds an int. */
function fromResult(type: keyof Results, { value, text }: CallResult): unknown {
  switch (type) {
    case 'void':
      return undefined;
    case 'boolean':
      return BigInt.asUintN(32, value) !== 0n;
    case 'int':
      return Number(BigInt.asIntN(32, value));
    case 'uint':
      return Number(BigInt.asUintN(32, value));
    case 'size':
      return Number(value);
    case 'int64':
      return BigInt.asIntN(64, value);
    case 'uint64':
      return value;
    case 'double':
      return new Float64Array(BigUint64Array.of(value).buffer)[0];
    case 'pointer':
    case 'pointer?':
      return value || null;
    case 'string':
    case 'string?':
      return value ? text : null;
    case 'new string':
      return text;
  }
}

function toArgument(type: keyof Arguments | undefined, value: unknown): CallArgument {
  if (type === 'double') return value as number;
  if (typeof value === 'string')
    return { memory: Buffer.from(`${currentProcess().host.mapPaths(value)}\0`), isOutput: false };
  if (!ArrayBuffer.isView(value)) return BigInt((value as number | bigint | boolean | null) ?? 0);
  return {
    memory: new Uint8Array(value.buffer, value.byteOffset, value.byteLength),
    isOutput: type === 'pointer',
  };
}

function bind(from: LibraryName, name: string, [result, ...types]: Signature): unknown {
  const callWith = (args: unknown[]): Call => {
    requireLibrary(from);
    return {
      name,
      result: resultKinds[result] ?? wire.VF_RESULT_INTEGER,
      args: args.map((value, index) => toArgument(types[index], value)),
    };
  };
  const on =
    (thread: number) =>
    (...args: unknown[]): Promise<unknown> =>
      new Promise<() => CallResult>((resolve) =>
        currentProcess().start(callWith(args), thread, resolve),
      ).then((read) => fromResult(result, read()));
  const direct = (...args: unknown[]): unknown => {
    const call = callWith(args);
    const givesNothing =
      result === 'void' && !call.args.some((given) => typeof given === 'object' && given.isOutput);
    return givesNothing ? currentProcess().send(call) : fromResult(result, currentProcess().call(call));
  };
  direct.send = (...args: unknown[]): void => currentProcess().send(callWith(args));
  direct.async = on(wire.VF_THREAD_MAIN);
  direct.blocking = on(wire.VF_THREAD_OWN);
  return direct;
}

export type NativeFunctions<Table> = { readonly [Name in keyof Table]: NativeFunction<Table[Name]> };
export type SignatureTable = Readonly<Record<string, Signature>>;

export function declare<const Table extends SignatureTable>(
  from: LibraryName,
  table: Table,
): NativeFunctions<Table> {
  const bound = Object.entries(table).map(([name, signature]) => [name, bind(from, name, signature)]);
  return Object.fromEntries(bound) as NativeFunctions<Table>;
}
