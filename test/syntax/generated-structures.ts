// Structure text in GStreamer's own grammar, generated without our writer.
import fc from 'fast-check';

const oneOf = (...choices) => fc.constantFrom(...choices);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const gap = oneOf('', '', ' ', '  ', '\t');
const cast = (...names) => oneOf(...names).map((name) => `(${name})`);
const optionalCast = (...names) => fc.oneof(oneOf(''), cast(...names));

const name = fc.stringMatching(/^[a-zA-Z][a-zA-Z0-9_/-]{0,8}$/).filter((text) => !/^min$/i.test(text));
const int = fc.oneof(
  fc.integer().map(String),
  fc.nat().map((value) => `0x${value.toString(16)}`),
  fc.nat().map((value) => `0${value.toString(8)}`),
  oneOf('min', 'MAX', '+1'),
);
const double = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value.toExponential()),
  oneOf('1.', '.5', '-0.25', '4294967296', '08'),
);
const fraction = fc.tuple(fc.integer({ min: -1e6, max: 1e6 }), fc.integer({ min: 1, max: 1e6 }));
const character = fc.oneof(
  fc.string({ unit: 'grapheme-ascii', minLength: 1, maxLength: 1 }),
  oneOf('é', '語', '😀', '\n', '\t', '#', ',', '"', '\\', ';', ']', '$'),
);

function spelled([text, inOctal]) {
  // GStreamer takes a plain bracket in a nested string for the end of the structure.
  if (inOctal || '\n[]'.includes(text)) {
    return [...Buffer.from(text)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  }
  return text === '"' || text === '\\' ? `\\${text}` : text;
}
const quotedBody = fc
  .array(fc.tuple(character, fc.boolean()), { maxLength: 12 })
  .map((parts) => parts.map(spelled).join(''));

export const scalarText = fc.oneof(
  joined(optionalCast('int', 'i', 'gint'), int),
  joined(cast('uint', 'u', 'guint'), fc.nat(2 ** 32 - 1)),
  joined(cast('gint64'), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  joined(cast('guint64'), fc.bigInt(0n, 2n ** 64n - 1n)),
  joined(optionalCast('double', 'd', 'gdouble'), double),
  joined(
    optionalCast('fraction', 'GstFraction'),
    fraction.map((parts) => parts.join('/')),
  ),
  joined(optionalCast('boolean', 'b', 'bool'), oneOf('true', 'FALSE', 'yes', 'No', 't', 'f')),
  joined(
    optionalCast('string', 's'),
    oneOf('I420', 'video/x-raw', 'block-size', 'a.b_c', '1/0', '0:00:01.5'),
  ),
  joined(cast('string', 'str'), oneOf('1', 'true', 'inf', 'a:b', 'a+b', '1/2', '"NULL"', '""')),
  joined(cast('string'), oneOf('"'), quotedBody, oneOf('"')),
  joined(oneOf('"text '), quotedBody, oneOf('"')),
);

const range = fc
  .tuple(fc.integer({ min: -1e6, max: 1e6 }), fc.integer({ min: 1, max: 1e6 }), oneOf('', '.5', '/1'), gap)
  .map(
    ([from, length, suffix, space]) =>
      `[${space}${from}${suffix},${space}${from + length + 1}${suffix}${space}]`,
  );

const separated = (item, minLength) =>
  fc.array(joined(gap, item, gap), { minLength, maxLength: 3 }).map((items) => items.join(','));

export const { structure: structureText } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: scalarText, weight: 6 },
    range,
    joined(oneOf('{'), separated(tie('value'), 1), oneOf('}')),
    joined(oneOf('<'), separated(tie('value'), 1), oneOf('>')),
    joined(cast('int', 'string'), oneOf('{'), separated(fc.nat().map(String), 1), oneOf('}')),
    joined(optionalCast('structure'), oneOf('['), tie('structure'), oneOf(']')),
    joined(cast('GstCaps'), oneOf('"video/x-raw, width=64"', '[audio/x-raw, rate=[1, 2]; text/x-raw]')),
  ),
  structure: joined(
    name,
    fc
      .array(joined(oneOf(','), gap, fc.oneof(name, oneOf('same')), gap, oneOf('='), gap, tie('value')), {
        maxLength: 4,
      })
      .map((fields) => fields.join('')),
  ),
}));
