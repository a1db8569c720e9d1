// Reads a `.media_info` file. What it does not understand is an error, since it would otherwise go unchecked.
import sax from 'sax';
import { InputError, locating, type Location } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import { decodeText } from '../../syntax/decode-text.js';
import { readBlocks, sourceName, type LogSource } from '../log-lines.js';
import type { DescribedSegment, Description, Frame } from './description.js';

export interface StoredDescription extends Description {
  /** Of the file, to quote from. */
  readonly lines: readonly string[];
}

/** The elements that each may hold. */
const children: Readonly<Record<string, readonly string[]>> = {
  '': ['file'],
  file: ['streams', 'tags'],
  streams: ['stream', 'tags'],
  stream: ['segments', 'frame', 'tags'],
  segments: ['segment'],
  tags: ['tag'],
};

const fix = 'Correct it, or describe the media file again.';

class Attributes {
  constructor(private readonly tag: sax.Tag) {}

  text(name: string, pattern: RegExp = /^/, fallback?: string): string {
    const value = this.tag.attributes[name] ?? fallback;
    if (value === undefined) throw new InputError(`This <${this.tag.name}> has no ${name}. ${fix}`);
    if (pattern.test(value)) return value;
    throw new InputError(`${name}="${value}" is not valid in a <${this.tag.name}>. ${fix}`);
  }

  readonly integer = (name: string): bigint => BigInt(this.text(name, /^\d{1,20}$/));
  readonly decimal = (name: string): number => Number(this.text(name, /^-?\d+([.,]\d+)?$/).replace(',', '.'));
  readonly truth = (name: string): boolean => /^true$/i.test(this.text(name, /^(true|false)$/i));
  readonly flag = (name: string): boolean => this.text(name, /^[01]$/, '0') === '1';

  /** Older releases of gst-validate wrote no `running-time`, so some may be absent too. */
  unlessUnknown<T>(name: string, read: (name: string) => T, mayBeAbsent: boolean = false): T | undefined {
    const value = this.text(name, /^/, mayBeAbsent ? 'unknown' : undefined);
    return value === 'unknown' ? undefined : read(name);
  }
}

function readFrame(given: Attributes, line: number): Frame {
  const { integer, truth } = given;
  return {
    line,
    pts: given.unlessUnknown('pts', integer),
    dts: given.unlessUnknown('dts', integer),
    duration: given.unlessUnknown('duration', integer),
    runningTime: given.unlessUnknown('running-time', integer, true),
    offset: given.unlessUnknown('offset', integer, true),
    offsetEnd: given.unlessUnknown('offset-end', integer, true),
    isKeyframe: given.unlessUnknown('is-keyframe', truth),
    checksum: given.unlessUnknown('checksum', (name) => given.text(name, /^\w+$/).toLowerCase()),
  };
}

function readSegment({ integer, decimal }: Attributes, line: number): DescribedSegment {
  return {
    ...{ line, nextFrame: decimal('next-frame-id'), flags: decimal('flags'), format: decimal('format') },
    ...{ rate: decimal('rate'), appliedRate: decimal('applied-rate'), base: integer('base') },
    ...{ offset: integer('offset'), start: integer('start'), stop: integer('stop'), time: integer('time') },
    ...{ position: integer('position'), duration: integer('duration') },
  };
}

function readFile(given: Attributes, line: number): Description {
  return {
    ...{ line, uri: given.text('uri', /^/, ''), duration: given.integer('duration') },
    ...{ isSeekable: given.truth('seekable'), container: { caps: '', line }, streams: [], tags: [] },
    ...{ detectsFrames: given.flag('frame-detection'), skipsParsers: given.flag('skip-parsers') },
  };
}

/** `open` names the elements around `tag`, which `children` has allowed. */
function withElement(file: Description, tag: sax.Tag, open: readonly string[], line: number): Description {
  const given = new Attributes(tag);
  const stream = file.streams.at(-1);
  if (tag.name === 'streams') return { ...file, container: { caps: given.text('caps'), line } };
  if (tag.name === 'frame') stream?.frames.push(readFrame(given, line));
  else if (tag.name === 'segment') stream?.segments.push(readSegment(given, line));
  else if (tag.name === 'tag')
    (open.includes('stream') ? stream : file)?.tags.push({ content: given.text('content'), line });
  else if (tag.name === 'stream') {
    const [type, caps, id] = [given.text('type'), given.text('caps'), given.text('id')];
    file.streams.push({ line, type, caps, id, segments: [], frames: [], tags: [] });
  }
  return file;
}

// Caps and tags may hold a picture, which is far above the library's limit for one attribute.
Object.assign(sax, { MAX_BUFFER_LENGTH: Infinity });

export function readDescription(source: LogSource): StoredDescription {
  const name = sourceName(source);
  const text = decodeText(Buffer.concat(Array.from(readBlocks(source), (block) => Buffer.from(block))), name);
  // Only XML's five entities are known, and sax never reads a DTD.
  const parser = sax.parser(true, { strictEntities: true } as sax.SAXOptions);
  const here = (): Location => ({ file: name, line: parser.line + 1 });
  const open: string[] = [];
  let file: Description | undefined;
  parser.onerror = ({ message }) => {
    const cause = message.split('\n')[0]?.replace(/\.$/, '');
    throw new InputError(`This is not the XML of a media description: ${cause}. ${fix}`, here());
  };
  parser.ondoctype = () => {
    throw new InputError('A media description may not have a DOCTYPE or entities. Remove it.', here());
  };
  parser.onopentag = (tag) =>
    locating(here(), () => {
      const allowed = file && open.length === 0 ? [] : (children[open.at(-1) ?? ''] ?? []);
      if (!allowed.includes(tag.name)) {
        const advice = allowed.length > 0 ? suggestName(tag.name, allowed) : 'Remove it.';
        throw new InputError(`A media description has no <${tag.name}> here. ${advice}`);
      }
      const { line } = here();
      const plain = tag as sax.Tag;
      file = file ? withElement(file, plain, open, line) : readFile(new Attributes(plain), line);
      open.push(tag.name);
    });
  parser.onclosetag = () => void open.pop();
  parser.write(text).close();
  if (file?.streams.length) return { ...file, lines: text.split('\n') };
  throw new InputError(`This describes no stream, so it checks nothing. ${fix}`, { file: name, line: 1 });
}

/** No log starts as XML does. */
export function isDescription(source: LogSource): boolean {
  for (const block of readBlocks(source, 64)) return /^[^\w<]*<(file\b|\?xml)/.test(block.toString('latin1'));
  return false;
}
