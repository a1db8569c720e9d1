// Reads the options and variables that send tests to another device.
import { realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../support/input-error.js';
import { splitCommand } from '../support/shell-words.js';
import type { MappedFolder } from './folder-map.js';
import type { HostChoice } from './link.js';

export interface DeviceOptions {
  /** A command that starts an exported host, such as `ssh board ./host`. By default VALIDATEFLOW_HOST. */
  readonly host?: string;
  /**
   * Where folders of this machine are on the device, as in `tests=/opt/tests`.
   * By default those in VALIDATEFLOW_HOST_DIRS.
   */
  readonly hostDirs?: readonly string[];
}

/** What errors call the options. */
type OptionNames = Readonly<Record<keyof DeviceOptions, string>>;
const flags: OptionNames = { host: '--host', hostDirs: '--host-dir' };

function isFolder(file: string): boolean {
  try {
    return statSync(file).isDirectory();
  } catch {
    return false;
  }
}

function readMapping(written: string, option: string): MappedFolder[] {
  const invalid = (fix: string): InputError => new InputError(`${option} ${written} is not valid. ${fix}`);
  const [, here, there] = /^(.+)=(\/[^=]*)$/s.exec(written) ?? [];
  if (!here || !there)
    throw invalid(
      'Write a folder of this machine, "=", and its absolute path on the device: tests=/opt/tests.',
    );
  if (!/^[\w/.+-]+$/.test(there))
    throw invalid(
      'The path on the device may have only letters, digits and "_.+-". Make a link to it there.',
    );
  const [local, remote] = [path.resolve(here), path.posix.resolve(there)];
  if (!isFolder(local) || local === '/')
    throw invalid(`${local} must be a folder of this machine, below the root.`);
  // Both spellings are mapped: a test may be reached through a link, while the working folder is always a real path.
  return [...new Set([local, realpathSync(local)])].map((spelling) => ({ local: spelling, remote }));
}

/** With no `command` in the result, tests run on this machine. */
export function chooseDevice({ host, hostDirs }: DeviceOptions, names = flags): HostChoice {
  const { VALIDATEFLOW_HOST: usualHost, VALIDATEFLOW_HOST_DIRS: usualDirs = '' } = process.env;
  if (host !== undefined && typeof host !== 'string')
    throw new InputError(`host must be one text, such as 'ssh board ./host'.`);
  if (hostDirs !== undefined && (typeof hostDirs !== 'object' || hostDirs === null))
    throw new InputError(`hostDirs must be a list, such as ['tests=/opt/tests'].`);
  if (host === undefined && !usualHost) {
    if (!hostDirs?.length) return {};
    throw new InputError(`${names.hostDirs} is about another device. Add ${names.host}, or leave it out.`);
  }
  const mappings = hostDirs ?? usualDirs.split(path.delimiter).filter(Boolean);
  return {
    command: splitCommand(host ?? usualHost!, host === undefined ? 'VALIDATEFLOW_HOST' : names.host),
    folders: mappings.flatMap((text) =>
      readMapping(text, hostDirs ? names.hostDirs : 'VALIDATEFLOW_HOST_DIRS'),
    ),
  };
}
