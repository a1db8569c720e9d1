// The pipes to a host's process. The event loop reads them, except while a call waits for its result.
import type { ChildProcess } from 'node:child_process';
import { readSync, writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { errorCode } from '../support/file-error.js';
import { hostProgram, hostVersion } from './binaries.js';
import { greetingStart } from './frames.js';

export interface HostChoice {
  /** A command that starts a host elsewhere, and connects its standard input and output. */
  readonly command?: readonly string[];
  /** A command that the host of this machine is started under, such as valgrind. */
  readonly wrapper?: readonly string[];
}

/** Node offers no public way to read a child's pipe synchronously. Its own terminal streams use these. */
type Pipe = Socket & {
  readonly _handle?: { readonly fd: number; setBlocking(blocks: boolean): void } | null;
};

export interface Link {
  readonly child: ChildProcess;
  readonly toHost: Pipe | undefined;
  readonly fromHost: Pipe | undefined;
}

/** Its own process group keeps Ctrl-C for the command. A host ends when its input does. */
export function openLink({ command, wrapper }: HostChoice): Link {
  const [program = '', ...args] =
    command ?? (wrapper ? [...wrapper, hostProgram(), '--descriptors-3-4'] : [hostProgram()]);
  const stdio = wrapper ? (['ignore', 'pipe', 'pipe', 'pipe', 'pipe'] as const) : 'pipe';
  const child = process.getBuiltinModule('node:child_process').spawn(program, args, {
    stdio: typeof stdio === 'string' ? stdio : [...stdio],
    detached: true,
  });
  const [toHost, fromHost] = (child.stdio?.slice(wrapper ? 3 : 0) ?? []) as Pipe[];
  const link = { child, toHost, fromHost };
  toHost?._handle?.setBlocking(true);
  writeTo(link, Buffer.from(`${greetingStart}${hostVersion()}\n`));
  return link;
}

/** It cannot block for long, since a host always reads. One that has died shows that on the other pipe. */
export function writeTo({ toHost }: Link, bytes: Uint8Array): void {
  const descriptor = toHost?._handle?.fd;
  try {
    for (let at = 0; descriptor !== undefined && at < bytes.length;) at += writeSync(descriptor, bytes, at);
  } catch {
    toHost?.destroy();
  }
}

let block = Buffer.alloc(0);

/** Blocks until bytes come. Undefined if the link has ended. */
export function readFrom({ fromHost }: Link): Buffer | undefined {
  const handle = fromHost?._handle;
  if (!handle || fromHost.destroyed) return undefined;
  if (block.length < 4096) block = Buffer.allocUnsafeSlow(1 << 16);
  handle.setBlocking(true);
  try {
    const size = readSync(handle.fd, block);
    const bytes = block.subarray(0, size);
    block = block.subarray(size);
    return size > 0 ? bytes : undefined;
  } catch (error) {
    return errorCode(error) === 'EINTR' ? Buffer.alloc(0) : undefined;
  } finally {
    handle.setBlocking(false);
  }
}
