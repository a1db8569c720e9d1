// The lines at the end of a log that speak of the stream as a whole, such as `stream-checksum: size=9, md5=...`.

export type ClosingKind = 'stream-checksum' | 'reference-media';

export interface ClosingLine {
  readonly kind: ClosingKind;
  readonly fields: Readonly<Record<string, string | undefined>>;
}

export function closingLine(kind: ClosingKind, fields: Record<string, string | number | undefined>): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return `${kind}: ${given.map(([name, value]) => `${name}=${value}`).join(', ')}`;
}

export function readClosingLine(line: string): ClosingLine | undefined {
  const match = /^(stream-checksum|reference-media): /.exec(line);
  if (!match) return undefined;
  const fields = [...line.matchAll(/ (\w+)=(\w+)/g)].map(([, name, value]) => [name!, value!] as const);
  return { kind: match[1] as ClosingKind, fields: Object.fromEntries(fields) };
}
