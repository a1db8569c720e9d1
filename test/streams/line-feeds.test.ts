// With raw-text, a line feed against a backslash and an n.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkProperty } from '../syntax/helpers.js';
import { eos, flowProject, linesFor, text, writeAll } from './helpers.js';

function outcome(project, content, frame) {
  const flow = project.flow({ buffersChecksum: 'raw-text', frame });
  writeAll(flow, 'out', [content]);
  return flow.verify().then(
    ({ outcome }) => outcome,
    ({ flows }) => flows[0].status,
  );
}

const content = fc.string({ unit: fc.constantFrom('\n', '\\', 'n', '\\n', '"'), minLength: 1, maxLength: 4 });
const changes = [
  (s) => s.replace('\n', '\\n'),
  (s) => s.replace('\\n', '\n'),
  (s) => s.replace('\\', '\\\\'),
];

test.each(['chunk', 'line'])('by %s, a new log matches only the content that it was made of', (frame) =>
  checkProperty(
    fc.asyncProperty(content, async (recorded) => {
      const project = flowProject();
      await outcome(project, recorded, frame);
      for (const other of new Set([recorded, ...changes.map((change) => change(recorded))])) {
        expect(await outcome(project, other, frame)).toBe(other === recorded ? 'passed' : 'mismatched');
      }
    }),
    60,
  ),
);

test.each(['a\nb', 'a\\nb', '{"text":"\\\\\\n"}\n', '(escaped)a'])(
  'a stored log of %j still matches',
  async (stored) => {
    const project = flowProject();
    project.write('flows/log-out-expected', `${text(stored.replaceAll('\n', '\\n'))}\n${eos}\n`);
    expect(await outcome(project, stored)).toBe('passed');
    expect(await outcome(project, `${stored}\n`)).toBe('mismatched');
  },
);

test('only content that would be ambiguous is marked', async () => {
  expect(await linesFor(['C:\\dir', 'a\nb\\n', { a: '\n' }], { buffersChecksum: 'raw-text' })).toEqual([
    text('C:\\dir'),
    text('(escaped)a\\nb\\\\n'),
    text('{"a":"\\n"}, meta=JsValue'),
  ]);
});
