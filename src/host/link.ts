// The pipes to a host's process. The event loop reads them, except while a call waits for its result.
import type { ChildProcess } from 'node:child_process';
import { readSync, writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { errorCode } from '../support/file-error.js';
import { hostProgram, hostVersion } from './binaries.js';
import type { MappedFolder } from './folder-map.js';
import { greetingStart } from './frames.js';

export interface HostChoice {
  /** A command that starts a host elsewhere, and connects its standard input and output. */
  readonly command?: readonly string[];
  /** Where folders of this machine are for that host. */
  readonly folders?: readonly MappedFolder[];
  /** A command that the host of this machine is started under, such as valgrind. */
  readonly wrapper?: readonly string[];
  /** Variables that must be there when the host starts. They give way to the user's own. */
  readonly environment?: Readonly<Record<string, string>>;
}

/** Node offers no public way to read a child's pipe synchronously. Its own terminal streams use these. */
type Pipe = Socket & {
  readonly _handle?: { readonly fd: number; setBlocking(blocks: boolean): void } | null;
};

export interface Link {
  readonly child: ChildProcess;
  readonly toHost: Pipe | undefined;
  readonly fromHost: Pipe | undefined;
  /** It may lead over a network, and so may fall silent without ever ending. */
  readonly mayStall: boolean;
}

/** Its own process group keeps Ctrl-C for the command. A host ends when its input does. */
export function openLink({ command, wrapper, environment }: HostChoice): Link {
  const [program = '', ...args] =
    command ?? (wrapper ? [...wrapper, hostProgram(), '--descriptors-3-4'] : [hostProgram()]);
  const stdio = wrapper ? (['ignore', 'pipe', 'pipe', 'pipe', 'pipe'] as const) : 'pipe';
  const child = process.getBuiltinModule('node:child_process').spawn(program, args, {
    stdio: typeof stdio === 'string' ? stdio : [...stdio],
    detached: true,
    env: environment && { ...environment, ...process.env },
  });
  const [toHost, fromHost] = (child.stdio?.slice(wrapper ? 3 : 0) ?? []) as Pipe[];
  const link = { child, toHost, fromHost, mayStall: command !== undefined };
  toHost?._handle?.setBlocking(!link.mayStall);
  writeTo(link, Buffer.from(`${greetingStart}${hostVersion()}\n`));
  return link;
}

const sleeper = new Int32Array(new SharedArrayBuffer(4));
const longestRead = 250;
const longestWrite = 30_000;

/** Node has no blocking read or write with a timeout, so this tries again, after ever longer pauses. */
function within(milliseconds: number, transfer: () => number): number | undefined {
  for (const start = performance.now(); ;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN' && errorCode(error) !== 'EINTR') throw error;
    }
    const waited = performance.now() - start;
    if (waited > milliseconds) return undefined;
    Atomics.wait(sleeper, 0, 0, Math.min(waited / 20, 10));
  }
}

/** A host always reads, so this is false only where the link has stalled. One that has died shows on the other pipe. */
export function writeTo({ toHost }: Link, bytes: Uint8Array): boolean {
  const descriptor = toHost?._handle?.fd;
  try {
    for (let at = 0; descriptor !== undefined && at < bytes.length;) {
      const count = within(longestWrite, () => writeSync(descriptor, bytes, at));
      if (count === undefined) return false;
      at += count;
    }
  } catch {
    toHost?.destroy();
  }
  return true;
}

let block = Buffer.alloc(0);

/** Blocks until bytes come, or gives none after a while. Undefined if the link has ended. */
export function readFrom({ fromHost, mayStall }: Link): Buffer | undefined {
  const handle = fromHost?._handle;
  if (!handle || fromHost.destroyed) return undefined;
  if (block.length < 4096) block = Buffer.allocUnsafeSlow(1 << 16);
  handle.setBlocking(!mayStall);
  try {
    const size = within(longestRead, () => readSync(handle.fd, block));
    if (size === undefined) return Buffer.alloc(0);
    const bytes = block.subarray(0, size);
    block = block.subarray(size);
    return size > 0 ? bytes : undefined;
  } catch {
    return undefined;
  } finally {
    handle.setBlocking(false);
  }
}
