// A call of a C function as bytes, and its result from bytes.
import { recordEnd, recordValue, type Batch } from './records.js';
import { wire, wireOffsets, wireSizes } from './wire.js';

/** An integer or an address; a double; or memory that the function gets a pointer to. */
export type CallArgument =
  | bigint
  | number
  | {
      readonly memory: Uint8Array;
      /** What the function leaves in it is copied back. */
      readonly isOutput: boolean;
    };

export interface Call {
  readonly name: string;
  /** One of VF_RESULT. */
  readonly result: number;
  readonly args: readonly CallArgument[];
}

export interface CallResult {
  /** The register as it was. The bits of a double, for that. */
  readonly value: bigint;
  readonly text: string;
}

const padded = (size: number): number => Math.ceil(size / 8) * 8;
const sizeOf = (argument: CallArgument): number =>
  typeof argument === 'object' ? argument.memory.length : 8;

export function encodeCall({ name, result, args }: Call, thread: number, receiver: number): Buffer {
  let at = wireSizes.VfCommand + padded(name.length + 1);
  const bytes = Buffer.allocUnsafe(
    args.reduce<number>((size, argument) => size + wireSizes.VfArgument + padded(sizeOf(argument)), at),
  ).fill(0);
  bytes.writeUInt32LE(bytes.length, wireOffsets['VfCommand.size']);
  bytes.writeUInt32LE(receiver, wireOffsets['VfCommand.receiver']);
  bytes.writeUInt32LE(thread, wireOffsets['VfCommand.thread']);
  bytes.writeUInt32LE(result, wireOffsets['VfCommand.result']);
  bytes.write(name, wireSizes.VfCommand, 'latin1');
  for (const argument of args) {
    const body = at + wireSizes.VfArgument;
    let kind: number = wire.VF_ARGUMENT_INTEGER;
    if (typeof argument === 'bigint') bytes.writeBigUInt64LE(BigInt.asUintN(64, argument), body);
    else if (typeof argument === 'number') {
      kind = wire.VF_ARGUMENT_DOUBLE;
      bytes.writeDoubleLE(argument, body);
    } else {
      kind = argument.isOutput ? wire.VF_ARGUMENT_OUTPUT : wire.VF_ARGUMENT_INPUT;
      bytes.set(argument.memory, body);
    }
    bytes.writeUInt32LE(kind, at + wireOffsets['VfArgument.kind']);
    bytes.writeUInt32LE(sizeOf(argument), at + wireOffsets['VfArgument.size']);
    at = body + padded(sizeOf(argument));
  }
  return bytes;
}

/** Also fills the output arguments of `call`. */
export function readResult({ args }: Call, batch: Batch, at: number): CallResult {
  let position = at + wireSizes.VfValueRecord;
  for (const argument of args) {
    if (typeof argument !== 'object' || !argument.isOutput) continue;
    batch.bytes.copy(argument.memory, 0, position, (position += argument.memory.length));
  }
  return {
    value: recordValue(batch, at),
    text: batch.bytes.toString('utf8', position, recordEnd(batch, at)),
  };
}
