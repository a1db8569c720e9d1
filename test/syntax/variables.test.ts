import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/syntax/expression.js';
import { InputError } from '../../src/support/input-error.js';
import { limits } from '../../src/support/limits.js';
import { stringValue } from '../../src/syntax/structure.js';
import { Variables } from '../../src/syntax/variables.js';
import { writeStructure } from '../../src/syntax/write-structure.js';
import { checkProperty, parse, refusal } from './helpers.js';

function defined(fields) {
  const variables = new Variables();
  variables.setAll(parse(`set-vars, ${fields}`));
  return variables;
}

/** v0 refers `copies` times to v1, and so on down to `last`. */
function chain(length, copies, last) {
  const text = (index) => (index === length - 1 ? last : `$(v${index + 1})`.repeat(copies));
  return new Variables(Array.from({ length }, (_, index) => [`v${index}`, stringValue(text(index))]));
}

describe('variables', () => {
  test('are replaced in names, strings, lists and nested structures', () => {
    const resolved = defined('a=x, b="$(a)y", n=0x10, on=yes').resolve(
      parse('$(a), l={"$(b)", [s, f="$(n) $(on)"]}'),
    );
    expect(writeStructure(resolved)).toBe('x, l={xy, [s, f="16 true"]}');
  });

  test('expr() is calculated', () => {
    const { value } = defined('n=3').resolve(parse('a, f="expr($(n) * n + 0.5)"')).fields[0];
    expect(value).toEqual({ kind: 'scalar', type: 'double', text: '9.5' });
  });

  test('an undefined one is named, with its line and the nearest name', () => {
    const { message } = refusal(() => defined('width=1').resolve(parse('a,\n f={\n"$(widht)"}')));
    expect(message).toMatch(/:3: Undefined variable \$\(widht\).*Did you mean "width"/);
  });

  test('a cycle is named', () => {
    expect(refusal(() => defined('a="$(b)", b="$(a)"').expand('$(a)')).reason).toContain('a -> b -> a');
  });

  test('nest up to the limit', () => {
    expect(chain(limits.variableDepth, 1, 'end').expand('$(v0)')).toBe('end');
    const { reason } = refusal(() => chain(limits.variableDepth + 1, 1, 'end').expand('$(v0)'));
    expect(reason).toContain(`limit of ${limits.variableDepth}`);
  });

  test('cannot multiply without bound', () => {
    expect(refusal(() => chain(30, 10, 'x').expand('$(v0)')).reason).toContain(
      `limit of ${limits.expandedCharacters}`,
    );
    expect(chain(30, 10, '').expand('$(v0)')).toBe('');
  });
});

describe('expressions', () => {
  const calculate = (text) => evaluate(text, (name) => (name === 'duration' ? 10 : undefined));

  test.each([
    ['1 + 2 * 3', 7],
    ['(1 + 2) * 3', 9],
    ['8 - 2 - 1', 5],
    ['8 / 2 / 2', 2],
    ['2 ^ 3 ^ 2', 512],
    ['-2 ^ 2', -4],
    ['min(duration / 4, max(1, .5e1))', 2.5],
    ['0.1 + 0.2 == 0.3', 1],
    ['1 != 1 || 2 >= 2 && !0', 1],
    ['1 < 1', 0],
  ])('%s is %d', (text, value) => expect(calculate(text)).toBe(value));

  test.each([
    ['1 +', 'expected a number at its end'],
    ['1 2', 'expected an operator before "2"'],
    ['(1', 'expected ")"'],
    ['position', '"position" is not a known number variable'],
    ['constructor(1, 2)', 'there is no function "constructor"'],
    ['process.exit(1)', '"process" is not a known'],
    [`${'('.repeat(100_000)}1`, `limit of ${limits.nesting}`],
    [`${'-'.repeat(100_000)}1`, `limit of ${limits.nesting}`],
  ])('case %# is refused', (text, reason) => expect(refusal(() => calculate(text)).reason).toContain(reason));

  test('arbitrary text gives a number or an input error', () => {
    const text = fc.string({ unit: fc.constantFrom(...'12.e+-*/^()!,<=&| _', 'min', 'duration') });
    const outcome = (expression) => {
      try {
        return typeof calculate(expression) === 'number';
      } catch (error) {
        return error instanceof InputError;
      }
    };
    checkProperty(fc.property(text, outcome), 3000);
  });
});
