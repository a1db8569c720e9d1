// Our parser against gst_structure_from_string, in the installed GStreamer.
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { declare } from '../../src/gst/declare.js';
import { asBoolean, asText, numberOf } from '../../src/syntax/field-values.js';
import { parseInteger } from '../../src/syntax/scalar-types.js';
import { writeStructure } from '../../src/syntax/write-structure.js';
import { startGStreamer } from '../support/gstreamer.js';
import { scalarText, structureText } from './generated-structures.js';
import { checkProperty, field, parse, refusal } from './helpers.js';

const gstreamer = await startGStreamer(afterAll);
function remote(name, ...signature) {
  const call = declare('gstreamer', { [name]: signature })[name];
  return (...args) => gstreamer.run(() => call(...args));
}
const fromString = remote('gst_structure_from_string', 'pointer?', 'string', 'pointer');
const serialize = remote('gst_structure_serialize', 'string?', 'pointer', 'int');
const fieldType = remote('gst_structure_get_field_type', 'pointer', 'pointer', 'string');
const getString = remote('gst_structure_get_string', 'string?', 'pointer', 'string');
const typeName = remote('g_type_name', 'string', 'pointer');

function asGStreamerReads(text) {
  const structure = fromString(text, null);
  expect(structure, `GStreamer refuses ${text}`).not.toBeNull();
  return serialize(structure, 0);
}

const glibNames = {
  int: 'gint',
  uint: 'guint',
  int64: 'gint64',
  uint64: 'guint64',
  double: 'gdouble',
  boolean: 'gboolean',
  string: 'gchararray',
  fraction: 'GstFraction',
};

test('a scalar has the type and the value that GStreamer gives it', () => {
  checkProperty(
    fc.property(scalarText, (text) => {
      const ours = field(text);
      const { type } = ours.value;
      const theirs = fromString(`s, f=${text}`, null);
      expect(glibNames[type]).toBe(typeName(fieldType(theirs, 'f')));
      const printed = /^s, f=\(\w+\)(.*);$/s.exec(serialize(theirs, 0))[1];
      if (type === 'string') expect(asText(ours)).toBe(getString(theirs, 'f'));
      else if (type === 'boolean') expect(String(asBoolean(ours))).toBe(printed);
      else if (type === 'double') expect(numberOf(ours.value)).toBe(Number(printed));
      else if (type === 'fraction') expect(asText(ours)).toBe(text.replace(/^\(\w+\)/, ''));
      else expect(String(parseInteger(asText(ours), type))).toBe(printed);
    }),
    2000,
  );
});

test('GStreamer reads a structure that we parsed and wrote as it reads the original', () => {
  checkProperty(
    fc.property(structureText, (text) => {
      expect(asGStreamerReads(writeStructure(parse(text)))).toBe(asGStreamerReads(text));
    }),
    1000,
  );
});

test('we read what GStreamer writes', () => {
  checkProperty(
    fc.property(structureText, (text) => {
      const printed = asGStreamerReads(text);
      // GStreamer labels a list with the type of its first item, and then cannot always read it back.
      fc.pre(fromString(printed, null) !== null);
      expect(asGStreamerReads(writeStructure(parse(printed)))).toBe(asGStreamerReads(printed));
    }),
  );
});

test.each(['(int)4294967296', '(int)1.5', '(boolean)maybe', '(double)x', '(fraction)1/0', '{1', '[1]'])(
  'both refuse %s',
  (value) => {
    expect(fromString(`s, f=${value}`, null)).toBeNull();
    expect(refusal(() => field(value)).location.line).toBe(1);
  },
);

test('GStreamer reads a bracket in a nested string as we write it', () => {
  expect(asGStreamerReads(writeStructure(parse('s, f=[a, g="x]"]')))).toContain('x\\]');
});
