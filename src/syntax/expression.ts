// Arithmetic for times and `expr()`, by precedence climbing.
import { InputError } from '../support/input-error.js';
import { limits } from '../support/limits.js';

export type NumberLookup = (name: string) => number | undefined;

// gst-validate compares and tests numbers with this tolerance.
const tolerance = 1e-10;
const isTrue = (value: number): boolean => Math.abs(value) >= tolerance;

interface Operator {
  readonly precedence: number;
  readonly apply: (left: number, right: number) => number | boolean;
}

const powerPrecedence = 7;
const operators = new Map<string, Operator>([
  ['||', { precedence: 1, apply: (left, right) => isTrue(left) || isTrue(right) }],
  ['&&', { precedence: 2, apply: (left, right) => isTrue(left) && isTrue(right) }],
  ['==', { precedence: 3, apply: (left, right) => !isTrue(left - right) }],
  ['!=', { precedence: 3, apply: (left, right) => isTrue(left - right) }],
  ['<', { precedence: 4, apply: (left, right) => left < right }],
  ['<=', { precedence: 4, apply: (left, right) => left <= right }],
  ['>', { precedence: 4, apply: (left, right) => left > right }],
  ['>=', { precedence: 4, apply: (left, right) => left >= right }],
  ['+', { precedence: 5, apply: (left, right) => left + right }],
  ['-', { precedence: 5, apply: (left, right) => left - right }],
  ['*', { precedence: 6, apply: (left, right) => left * right }],
  ['/', { precedence: 6, apply: (left, right) => left / right }],
  ['^', { precedence: powerPrecedence, apply: (left, right) => left ** right }],
]);

const functions = new Map([
  ['min', Math.min],
  ['max', Math.max],
]);

const tokenPattern = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z_]\w*|\|\||&&|[=!<>]=|\S/g;

class Evaluator {
  private readonly tokens: string[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly lookup: NumberLookup,
  ) {
    this.tokens = text.match(tokenPattern) ?? [];
  }

  evaluate(): number {
    const value = this.binary(1);
    if (this.position < this.tokens.length) this.expected('an operator');
    return value;
  }

  private binary(lowestPrecedence: number): number {
    if (++this.depth > limits.nesting) this.fail(`it nests deeper than the limit of ${limits.nesting}`);
    let left = this.operand();
    for (;;) {
      const operator = operators.get(this.tokens[this.position] ?? '');
      if (!operator || operator.precedence < lowestPrecedence) break;
      this.position++;
      const groupsRight = operator.precedence === powerPrecedence;
      left = Number(operator.apply(left, this.binary(operator.precedence + (groupsRight ? 0 : 1))));
    }
    this.depth--;
    return left;
  }

  private operand(): number {
    if (this.accept('-')) return -this.binary(powerPrecedence);
    if (this.accept('+')) return this.binary(powerPrecedence);
    if (this.accept('!')) return Number(!isTrue(this.binary(powerPrecedence)));
    if (this.accept('(')) return this.argument(')');
    const token = this.tokens[this.position] ?? '';
    if (!/^(\w|\.\d)/.test(token)) this.expected('a number');
    this.position++;
    if (/^[\d.]/.test(token)) return Number(token);
    if (!this.accept('('))
      return this.lookup(token) ?? this.fail(`"${token}" is not a known number variable`);
    const apply = functions.get(token) ?? this.fail(`there is no function "${token}", only min and max`);
    return apply(this.argument(','), this.argument(')'));
  }

  private argument(terminator: string): number {
    const value = this.binary(1);
    if (!this.accept(terminator)) this.expected(`"${terminator}"`);
    return value;
  }

  private accept(token: string): boolean {
    if (this.tokens[this.position] !== token) return false;
    this.position++;
    return true;
  }

  private expected(what: string): never {
    const token = this.tokens[this.position];
    this.fail(`expected ${what} ${token === undefined ? 'at its end' : `before "${token}"`}`);
  }

  private fail(cause: string): never {
    throw new InputError(`Cannot calculate "${this.text.slice(0, 200)}": ${cause}. Correct the expression.`);
  }
}

export function evaluate(text: string, lookup: NumberLookup): number {
  return new Evaluator(text, lookup).evaluate();
}
