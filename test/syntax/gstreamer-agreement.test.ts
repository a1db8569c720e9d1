// Our parser against gst_structure_from_string, in the installed GStreamer.
import fc from 'fast-check';
import koffi from 'koffi';
import { expect, test } from 'vitest';
import { asBoolean, asText, numberOf } from '../../src/syntax/field-values.js';
import { parseInteger } from '../../src/syntax/scalar-types.js';
import { writeStructure } from '../../src/syntax/write-structure.js';
import { scalarText, structureText } from './generated-structures.js';
import { checkProperty, field, parse, refusal } from './helpers.js';

const gst = koffi.load(process.platform === 'darwin' ? 'libgstreamer-1.0.0.dylib' : 'libgstreamer-1.0.so.0');
process.env.GST_REGISTRY_DISABLE = 'yes';
gst.func('void gst_init(void *, void *)')(null, null);
// GStreamer warns about each text that it refuses, and some tests give it such texts.
const ignore = koffi.register(() => {}, koffi.pointer(koffi.proto('void IgnoreLog(void)')));
gst.func('void *g_log_set_default_handler(void *, void *)')(ignore, null);
const fromString = gst.func('void *gst_structure_from_string(const char *, void *)');
const serialize = gst.func('const char *gst_structure_serialize(void *, int)');
const fieldType = gst.func('size_t gst_structure_get_field_type(void *, const char *)');
const getString = gst.func('const char *gst_structure_get_string(void *, const char *)');
const typeName = gst.func('const char *g_type_name(size_t)');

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
