// Which type GStreamer gives to a scalar, and what number or truth it stands for.

const castAliases: Record<string, readonly string[]> = {
  int: ['i', 'gint'],
  uint: ['u', 'guint'],
  int64: ['gint64', 'glong'],
  uint64: ['guint64', 'gulong', 'GstClockTime'],
  float: ['f', 'gfloat'],
  double: ['d', 'gdouble'],
  boolean: ['b', 'bool', 'gboolean'],
  string: ['s', 'str', 'gchararray'],
  fraction: ['GstFraction'],
  structure: ['GstStructure'],
  caps: ['GstCaps'],
};

export function canonicalType(cast: string): string {
  return Object.keys(castAliases).find((type) => castAliases[type]?.includes(cast)) ?? cast;
}

/** The name under which GStreamer knows a canonical type. */
export function castName(type: string): string {
  if (type === 'caps') return 'GstCaps';
  return type === 'int64' || type === 'uint64' ? `g${type}` : type;
}

const integerRanges = new Map<string, readonly [bigint, bigint]>([
  ['int', [-(2n ** 31n), 2n ** 31n - 1n]],
  ['uint', [0n, 2n ** 32n - 1n]],
  ['int64', [-(2n ** 63n), 2n ** 63n - 1n]],
  ['uint64', [0n, 2n ** 64n - 1n]],
]);

export function isIntegerType(type: string): boolean {
  return integerRanges.has(type);
}

/** Reads a C integer literal: decimal, `0x` hexadecimal or `0` octal. */
export function parseInteger(text: string, type = 'int64'): bigint | undefined {
  const limit = ['min', 'max'].indexOf(text.toLowerCase());
  if (limit >= 0) return integerRanges.get(type)?.[limit];
  const match = /^([+-]?)(0[xX][\da-fA-F]{1,32}|0[0-7]{0,32}|[1-9]\d{0,32})$/.exec(text);
  if (!match) return undefined;
  const magnitude = BigInt((match[2] ?? '').replace(/^0(?=\d)/, '0o'));
  return match[1] === '-' ? -magnitude : magnitude;
}

export function parseDouble(text: string): number | undefined {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/.test(text) ? Number(text) : undefined;
}

export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|t|1)$/i.test(text)) return true;
  return /^(false|no|f|0)$/i.test(text) ? false : undefined;
}

function isFraction(text: string): boolean {
  return /^[+-]?\d+\/[+-]?0*[1-9]\d*$/.test(text);
}

/** As in C, a value may be given by the bits of either sign: `(uint)-1` or `(int)0xffffffff`. */
function isInteger(text: string, type: string): boolean {
  const integer = parseInteger(text, type);
  const bits = type.endsWith('64') ? 64n : 32n;
  return integer !== undefined && integer >= -(2n ** (bits - 1n)) && integer < 2n ** bits;
}

/** The type of a scalar without a cast. Quotes make no difference: `"2"` is an int in GStreamer. */
export function inferType(text: string): string {
  if (isInteger(text, 'int')) return 'int';
  if (parseDouble(text) !== undefined) return 'double';
  if (isFraction(text)) return 'fraction';
  return parseBoolean(text) === undefined ? 'string' : 'boolean';
}

/** Whether `text` can be of `type`. Types that only GStreamer knows are left to it. */
export function fitsType(text: string, type: string): boolean {
  if (/^(min|max)$/i.test(text) && type !== 'boolean') return true;
  if (isIntegerType(type)) return isInteger(text, type);
  if (type === 'double' || type === 'float') {
    return parseDouble(text) !== undefined || /^[+-]?(inf|nan|0x[\da-f]+)$/i.test(text);
  }
  if (type === 'boolean') return parseBoolean(text) !== undefined;
  if (type === 'fraction') return isFraction(text) || /^([+-]?\d+|1\/max)$/i.test(text);
  return true;
}
