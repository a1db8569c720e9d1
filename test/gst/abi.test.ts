// Compares what the tap and TypeScript declare about C with the real headers.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { bufferFlagNames } from '../../src/flow/options.js';
import { bufferFlagBit } from '../../src/gst/buffer-flags.js';
import { constants, offsets, sizes } from '../../src/gst/layouts.js';
import { channelPositions } from '../../src/gst/tap/read-metas.js';
import { recordOffsets, recordSizes, tapConstants } from '../../src/gst/tap/record-layout.js';
import { wire, wireOffsets, wireSizes } from '../../src/host/wire.js';
import { root } from '../support/project.js';
import { evaluate, nativeFolder, passingOf, prototypesIn, realPrototypes } from './real-headers.js';

const textOf = (folder, extension) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => readFileSync(path.join(folder, name), 'utf8'))
    .join('\n');
const abi = textOf(nativeFolder, 'abi.h').replace(/\/\*[^]*?\*\//g, '');

/** Takes pairs of our value or expression, and the real expression. */
function expectEqualInC(pairs) {
  expect(pairs).not.toHaveLength(0);
  const values = evaluate(pairs.flat());
  const side = (index) => Object.fromEntries(pairs.map(([, real], row) => [real, values[row * 2 + index]]));
  expect(side(0)).toEqual(side(1));
}

test("the tap's structs have the real layouts", () => {
  const structs = [...abi.matchAll(/struct (\w*) ?\{([^}]*)\}([^;]*);/g)].flatMap(([, tag, body, names]) =>
    `${tag} ${names}`.match(/(?<=Vf)\w+/g).map((name) => [name, body]),
  );
  expect(new Set(structs.map(([name]) => name))).toEqual(new Set(abi.match(/(?<=\bVf)G\w+/g)));
  const real = (field) => (field === 'eventfullfunc' ? `ABI.abi.${field}` : field);
  expectEqualInC(
    structs.flatMap(([name, body]) => [
      // Only a struct that ends in `opaque` is declared in full. Arrays are padding.
      ...(body.includes('opaque') ? [[`sizeof(Vf${name})`, `sizeof(${name})`]] : []),
      ...(body.match(/\b(?!opaque)\w+(?=[,;])/g) ?? []).flatMap((field) => [
        [`offsetof(Vf${name}, ${field})`, `offsetof(${name}, ${real(field)})`],
        [`sizeof(((Vf${name} *)0)->${field})`, `sizeof(((${name} *)0)->${real(field)})`],
      ]),
    ]),
  );
});

test("the tap's constants have the real values", () => {
  const real = (name) => name.replace(/^VF_/, '');
  expectEqualInC(abi.match(/VF_\w+(?= =)/g).map((name) => [name, real(name)]));
});

test.each([
  [
    'offsets',
    { ...offsets, ...recordOffsets, ...wireOffsets },
    (key) => `offsetof(${key.replace('.', ', ')})`,
  ],
  ['sizes', { ...sizes, ...recordSizes, ...wireSizes }, (key) => `sizeof(${key})`],
  ['constants', { ...constants, ...tapConstants, ...wire }, (key) => key],
])("TypeScript's %s are the real ones", (_, table, expression) => {
  expectEqualInC(Object.entries(table).map(([key, value]) => [value, expression(key)]));
});

test('each name of a buffer flag has its real bit', () => {
  const real = (name) => `GST_BUFFER_FLAG_${name.toUpperCase().replace('-', '_')}`;
  expectEqualInC(bufferFlagNames.map((name) => [bufferFlagBit(name), real(name)]));
});

test('each name of a channel position has its real value', () => {
  const real = (name) => `GST_AUDIO_CHANNEL_POSITION_${name.toUpperCase().replaceAll('-', '_')}`;
  const first = constants.GST_AUDIO_CHANNEL_POSITION_NONE;
  expectEqualInC(channelPositions.map((name, index) => [first + index, real(name)]));
});

function expectSameCalls(ours, real) {
  expect([...ours.keys()].filter((name) => !real.has(name))).toEqual([]);
  const passing = passingOf([...ours].flatMap(([name, types]) => [...types, ...real.get(name)]));
  // A caller may ignore a result.
  const calls = (table) =>
    Object.fromEntries(
      [...ours].map(([name, [result]]) => {
        const types = table.get(name).slice(result === 'void' ? 1 : 0);
        return [name, types.map((type) => passing[type])];
      }),
    );
  expect(calls(ours)).toEqual(calls(real));
}

function withoutParameterNames(prototypes) {
  const typeOf = (parameter) => (/\*|^Function /.test(parameter) ? 'void *' : parameter.replace(/ \w+$/, ''));
  return new Map([...prototypes].map(([name, [result, ...list]]) => [name, [result, ...list.map(typeOf)]]));
}

test('the tap calls functions as they are declared', () => {
  const declarations = abi.split('#ifndef VF_LAYOUTS_ONLY')[1].replace(/^(?=\w)/gm, 'extern ');
  const ours = withoutParameterNames(prototypesIn(declarations));
  expect(ours.size).toBe(declarations.match(/;/g).length);
  expectSameCalls(ours, realPrototypes());
});

test('TypeScript calls functions as they are declared', () => {
  const cTypes = {
    ...{ void: 'void', boolean: 'gboolean', int: 'int', uint: 'guint', int64: 'gint64', uint64: 'guint64' },
    ...{ size: 'gsize', double: 'double' },
  };
  const signatures = textOf(path.join(root, 'src'), '.ts').matchAll(
    /\b((?:g|ges|gst|vf)_\w+): (\[[^\]]+\])/g,
  );
  const ours = new Map(
    [...signatures].map(([, name, list]) => [
      name,
      list.match(/'[^']+'/g).map((type) => cTypes[type.slice(1, -1)] ?? 'void *'),
    ]),
  );
  expect([...ours.keys()]).toEqual(expect.arrayContaining(['g_object_ref', 'gst_bin_add', 'vf_watch_pad']));
  const tapExports = withoutParameterNames(prototypesIn(textOf(nativeFolder, '.c')));
  expectSameCalls(ours, new Map([...realPrototypes(), ...tapExports]));
});
