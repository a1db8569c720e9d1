// One running host, and the processes that it has started: its peers.
import type { Socket } from 'node:net';
// A test that fakes the global timers must not stop the records.
import { clearImmediate, clearTimeout, setImmediate, setTimeout } from 'node:timers';
import { errorCode } from '../support/file-error.js';
import { hostVersion } from './binaries.js';
import { folderMapper, mapSettings } from './folder-map.js';
import { FrameReader, type Greeting } from './frames.js';
import { openLink, readFrom, writeTo, type HostChoice, type Link } from './link.js';
import { encodeFrame, encodeSettings, MalformedError, wire, wireOffsets, type Settings } from './wire.js';

export type OutputStream = 'stdout' | 'stderr';

/** How a peer ended. With no member set, it exited with 0. */
export interface Ending {
  /** `signal SIGSEGV` or `exit code 1`. */
  readonly death?: string;
  /** It never started. `setting` is the letter of the one at fault. */
  readonly refusal?: { readonly setting: string; readonly cause: string };
  /** It went down with its host. Whole sentences. */
  readonly hostFailure?: string;
}

export interface Peer {
  data?(bytes: Buffer): void;
  output(bytes: Buffer, stream: OutputStream): void;
  /** A process of this traced program waits to become a peer. */
  knock?(): void;
  /** Called once, unless Node has ended the peer first. */
  exit(ending: Ending): void;
}

const keptErrorText = 4000;
/** Something that the host's command started may keep its output open. */
const lastWordsMilliseconds = 500;
/** A host that has a peer says something four times a second. */
const longestSilence = 1500;

function deathOf(code: number | null, signal: string | null): string | undefined {
  return signal ? `signal ${signal}` : code ? `exit code ${code}` : undefined;
}

function readDeath(body: Buffer): string | undefined {
  const signal = body.readInt32LE(wireOffsets['VfExit.signal']);
  if (!signal) return deathOf(body.readInt32LE(wireOffsets['VfExit.code']), null);
  const names = Object.entries(process.getBuiltinModule('node:os').constants.signals);
  return deathOf(null, names.find(([, number]) => number === signal)?.[0] ?? String(signal));
}

export class Host {
  greeting: Greeting | undefined;
  /** False from the moment when nothing more can be asked of it. */
  isAlive = true;
  /** Turns the paths of this machine in a text into those of the host's. */
  readonly mapPaths: (text: string) => string;
  private readonly peers = new Map<number, Peer & { refusal?: string }>();
  private readonly frames = new FrameReader({
    greeting: (greeting) => this.greet(greeting),
    frame: (kind, peer, body) => this.receive(kind, peer, body),
  });
  private readonly deferred = new Set<() => void>();
  private later: NodeJS.Immediate | undefined;
  private isAboutToIdle = false;
  private lastPeer = 0;
  private awaited = 0;
  private isRetired = false;
  private errorText = '';
  private hasStalled = false;
  private lastHeard = performance.now();
  private ending: Ending | undefined;

  /** `link` is given where the host was started ahead of time. */
  constructor(
    readonly choice: HostChoice = {},
    private readonly link: Link = openLink(choice),
  ) {
    this.mapPaths = folderMapper(choice.folders);
    const { child, toHost, fromHost } = link;
    for (const pipe of [toHost, fromHost]) pipe?.on('error', () => {});
    fromHost?.on('data', (chunk: Buffer) => {
      this.isAboutToIdle = true;
      this.read(chunk);
      this.runDeferred();
    });
    fromHost?.on('end', () => this.hangUp());
    for (const stream of choice.wrapper ? (['stdout', 'stderr'] as const) : (['stderr'] as const))
      child[stream]?.on('data', (bytes: Buffer) => this.hear(bytes, stream));
    child.on('error', (error) => {
      const cause = errorCode(error) === 'ENOENT' ? 'there is no such program' : error.message;
      this.fail(`could not be started: ${cause}.`);
    });
    child.on('exit', (code, signal) => {
      const end = (): void => this.gone(deathOf(code, signal));
      const timer = setTimeout(() => setImmediate(end), choice.wrapper ? 10_000 : lastWordsMilliseconds);
      child.on('close', () => (clearTimeout(timer), end()));
    });
    this.setReferenced(false);
  }

  /** Starts a peer, and returns its number. Without `settings`, the frame for it has been sent already. */
  open(kind: number, settings: Settings | undefined, peer: Peer): number {
    const id = ++this.lastPeer;
    const { ending } = this;
    if (this.peers.size === 0) this.lastHeard = performance.now();
    if (ending) queueMicrotask(() => peer.exit(ending));
    else this.peers.set(id, peer);
    if (settings) this.send(kind, id, [encodeSettings(mapSettings(settings, this.mapPaths))]);
    return id;
  }

  /** Kills a peer if it still runs, and all that it started. */
  end(id: number): void {
    this.hasStalled = this.describeSilence() !== undefined;
    this.peers.delete(id);
    this.send(wire.VF_FRAME_END, id);
    if (this.isRetired) this.retire();
  }

  /** Has the host end itself and its peers then, in case no word from here reaches it any more. 0 takes that back. */
  endAfter(seconds: number): void {
    if (this.link.mayStall) this.send(wire.VF_FRAME_DEADLINE, Math.min(Math.ceil(seconds), 2 ** 31 - 1));
  }

  /** Why a wait was in vain, if that lies with the link and not with the peer. Whole sentences. */
  describeSilence(): string | undefined {
    if (!this.link.mayStall) return undefined;
    if (!this.greeting)
      return this.describe('has not started. Its command must not wait for a password or any other answer.');
    const silence = performance.now() - this.lastHeard;
    if (silence < longestSilence) return undefined;
    return this.describe(
      `has said nothing for ${Math.round(silence / 1000)} s: the link or the device is down.`,
    );
  }

  /** Ends the host once it has no peer left. */
  retire(): void {
    this.isRetired = true;
    if (this.peers.size === 0) this.close();
  }

  send(kind: number, id: number, parts?: readonly Uint8Array[]): void {
    if (this.isAlive && !writeTo(this.link, encodeFrame(kind, id, parts)))
      this.fail('takes no more input: the link or the device is down.');
  }

  /** Blocks until the host has said something, which it does several times a second. */
  readNow(): void {
    const chunk = this.isAlive ? readFrom(this.link) : undefined;
    if (chunk) this.read(chunk);
    else this.hangUp();
  }

  /** Runs `work` once no frame is being read and no call waits, so that it may make calls of its own. */
  whenIdle(work: () => void): void {
    this.deferred.add(work);
    if (!this.isAboutToIdle) this.later ??= setImmediate(() => this.runDeferred());
  }

  /** A host does not keep Node from exiting, except until `work` is done. */
  async keepAlive<T>(work: Promise<T>): Promise<T> {
    if (this.awaited++ === 0) this.setReferenced(true);
    try {
      return await work;
    } finally {
      if (--this.awaited === 0) this.setReferenced(false);
    }
  }

  /** Ends the host and its peers. */
  close(): void {
    this.hangUp();
    this.link.fromHost?.destroy();
    // A wrapper need not end when the host's input does, and a command with a stalled link would not.
    if (this.choice.wrapper) this.killGroup('SIGKILL');
    else if (this.hasStalled || (this.peers.size > 0 && this.describeSilence())) this.killGroup('SIGTERM');
  }

  /** `what` completes "The host ...". */
  fail(what: string): void {
    this.finish({ hostFailure: this.describe(what) });
  }

  private describe(what: string): string {
    const { command, wrapper } = this.choice;
    const name = command ? ` (${command.join(' ')})` : wrapper ? `'s wrapper (${wrapper.join(' ')})` : '';
    const said = [this.frames.hasGreeted ? '' : this.frames.banner.slice(-keptErrorText), this.errorText];
    const lines = [`The host${name} ${what}`, ...said.map((text) => text.trim())];
    return lines.filter(Boolean).join('\n');
  }

  private runDeferred(): void {
    this.isAboutToIdle = false;
    const due = [...this.deferred];
    this.deferred.clear();
    clearImmediate(this.later);
    this.later = undefined;
    for (const work of due) work();
  }

  private hangUp(): void {
    this.isAlive = false;
    this.link.toHost?.destroy();
  }

  private killGroup(signal: NodeJS.Signals): void {
    const { pid, exitCode, signalCode } = this.link.child;
    try {
      if (pid !== undefined && exitCode === null && signalCode === null) process.kill(-pid, signal);
    } catch {
      // It has just ended.
    }
  }

  private finish(ending: Ending): void {
    if (this.ending) return;
    this.ending = ending;
    this.close();
    for (const peer of this.peers.values()) peer.exit(withRefusal(ending, peer.refusal));
    this.peers.clear();
  }

  private gone(death: string | undefined): void {
    const how = `with ${death ?? 'exit code 0'}`;
    if (!this.frames.hasGreeted) this.fail(`did not start: it ended ${how}.`);
    else if (this.frames.isInsideFrame) this.fail(`broke off in the middle of a frame, ${how}.`);
    else if (this.choice.wrapper) this.finish({ death });
    else this.fail(`ended in the middle of a test, ${how}.`);
  }

  private read(chunk: Buffer): void {
    if (chunk.length > 0) this.lastHeard = performance.now();
    try {
      if (!this.ending) this.frames.read(chunk);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      this.fail(`sent something malformed: ${error.message}.`);
    }
  }

  private greet(greeting: Greeting): void {
    this.greeting = greeting;
    if (greeting.version === hostVersion()) return;
    const fix = 'Write it anew with "validateflow export-host", and copy it there.';
    this.fail(`is version ${greeting.version}, and this validateflow needs ${hostVersion()}. ${fix}`);
  }

  private hear(bytes: Buffer, stream: OutputStream): void {
    if (this.choice.wrapper) for (const peer of this.peers.values()) peer.output(bytes, stream);
    else this.errorText = (this.errorText + bytes.toString()).slice(-keptErrorText);
  }

  private receive(kind: number, id: number, body: Buffer): void {
    const peer = this.peers.get(id);
    if (!peer) return;
    if (kind === wire.VF_FRAME_DATA) peer.data?.(body);
    else if (kind === wire.VF_FRAME_STDOUT) peer.output(body, 'stdout');
    else if (kind === wire.VF_FRAME_STDERR) peer.output(body, 'stderr');
    else if (kind === wire.VF_FRAME_KNOCK) peer.knock?.();
    else if (kind === wire.VF_FRAME_REFUSAL) peer.refusal = (peer.refusal ?? '') + body.toString();
    else if (kind === wire.VF_FRAME_EXIT) {
      // What the peer left running may still print, so it stays until it is ended.
      this.peers.set(id, {
        output: (bytes, stream) => peer.output(bytes, stream),
        knock: () => peer.knock?.(),
        exit: () => {},
      });
      peer.exit(withRefusal({ death: readDeath(body) }, peer.refusal));
    }
  }

  private setReferenced(isReferenced: boolean): void {
    const { child } = this.link;
    for (const handle of [child, ...((child.stdio ?? []) as (Socket | null)[])])
      handle?.[isReferenced ? 'ref' : 'unref']();
  }
}

function withRefusal(ending: Ending, text: string | undefined): Ending {
  return text ? { ...ending, refusal: { setting: text.charAt(0), cause: text.slice(1) } } : ending;
}
