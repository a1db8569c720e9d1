// A path in a test may be meant for Node, as that of an expectation is, or for GStreamer on the device. So paths
// stay those of Node's machine, and are only replaced in the texts that are sent to the host.
import type { Settings } from './wire.js';

/** Both are absolute. `remote` has no character that would need an escape anywhere. */
export interface MappedFolder {
  readonly local: string;
  readonly remote: string;
}

/** In a pipeline description or a structure a character may be escaped, and in a URI it may be encoded. */
function spellings(character: string): string {
  if (/[\w/]/.test(character)) return character;
  const bytes = [...Buffer.from(character)];
  const encoded = bytes.map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
  const octal = bytes.map((byte) => `\\\\+${byte.toString(8).padStart(3, '0')}`).join('');
  const itself = `\\\\*\\u{${character.codePointAt(0)!.toString(16)}}`;
  return `(?:${[itself, encoded, encoded.toUpperCase(), octal].join('|')})`;
}

/** Returns a function that replaces each folder in a text. Of two folders inside each other, the inner one counts. */
export function folderMapper(folders: readonly MappedFolder[] = []): (text: string) => string {
  if (folders.length === 0) return (text) => text;
  const sorted = folders.toSorted((first, second) => second.local.length - first.local.length);
  const choices = sorted.map(({ local }) => `(${[...local].map(spellings).join('')})`).join('|');
  // /media must match neither in /srv/media nor in /media-old.
  const pattern = new RegExp(`(?<=^|[\\s=:,;"'({<[]|://|^-\\w)(?:${choices})(?=$|[/\\s:,;"')}>\\]])`, 'gu');
  return (text) =>
    text.replace(pattern, (_, ...groups: unknown[]) => sorted[groups.findIndex(Boolean)]!.remote);
}

/** The files of GStreamer and of the tap are given as the device has them. */
export function mapSettings(settings: Settings, map: (text: string) => string): Settings {
  const { args, folder, variables = {} } = settings;
  const mapped = Object.entries(variables).map(([name, value]) => [name, value && map(value)] as const);
  return {
    ...settings,
    args: args?.map(map),
    folder: folder && map(folder),
    variables: Object.fromEntries(mapped),
  };
}
