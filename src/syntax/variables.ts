// `$(name)` and `expr(...)` in values.
import { evaluate } from './expression.js';
import { numberOf } from './field-values.js';
import { InputError, locating } from '../support/input-error.js';
import { limits } from '../support/limits.js';
import { suggestName } from '../support/nearest-name.js';
import { parseBoolean } from './scalar-types.js';
import { numberValue, type Scalar, type Structure, type Value } from './structure.js';
import { writeValue } from './write-structure.js';

const reference = /\$\((\w+)\)/g;

/** A value as GStreamer prints it, which is how it appears when pasted into text. */
function pastedText(value: Value): string {
  if (value.kind !== 'scalar') return writeValue(value);
  if (value.type === 'boolean') return String(parseBoolean(value.text) ?? value.text);
  const number = value.type === 'int' || value.type === 'double' ? numberOf(value) : undefined;
  return number === undefined ? value.text : String(number);
}

export class Variables {
  private readonly values: Map<string, Value>;

  constructor(values: Iterable<readonly [string, Value]> = []) {
    this.values = new Map(values);
  }

  entries(): [string, Value][] {
    return [...this.values];
  }

  get(name: string): Value | undefined {
    return this.values.get(name);
  }

  set(name: string, value: Value | undefined): void {
    if (value) this.values.set(name, value);
    else this.values.delete(name);
  }

  setAll({ fields }: Structure): void {
    for (const { name, value } of fields) this.set(name, value);
  }

  /** The value of a variable that an expression names without `$()`. */
  readonly number = (name: string): number | undefined => {
    const value = this.values.get(name);
    return value && numberOf(value);
  };

  expand(text: string): string {
    return this.expandWithin(text, [], new Map());
  }

  /** Replaces the variables and calculates the `expr()` values in every field. */
  resolve(structure: Structure): Structure {
    const fields = structure.fields.map((field) => ({
      ...field,
      value: locating(field.location, () => this.resolveValue(field.value)),
    }));
    return { ...structure, name: locating(structure.location, () => this.expand(structure.name)), fields };
  }

  private resolveValue(value: Value): Value {
    if (value.kind === 'scalar') return locating(value.location, () => this.resolveScalar(value));
    if ('items' in value) return { ...value, items: value.items.map((item) => this.resolveValue(item)) };
    return { ...value, structures: value.structures.map((structure) => this.resolve(structure)) };
  }

  private resolveScalar(scalar: Scalar): Scalar {
    const text = this.expand(scalar.text);
    const expression = /^expr\((.*)\)$/s.exec(text.trim())?.[1];
    return expression === undefined
      ? { ...scalar, text }
      : numberValue('double', evaluate(expression, this.number));
  }

  /** `expanded` remembers each variable, so that a tree of references costs no more than its text. */
  private expandWithin(text: string, outer: readonly string[], expanded: Map<string, string>): string {
    let length = text.length;
    return text.replace(reference, (_, name: string) => {
      const replacement =
        expanded.get(name) ?? this.expandWithin(this.textOf(name, outer), [...outer, name], expanded);
      expanded.set(name, replacement);
      length += replacement.length;
      if (length > limits.expandedCharacters) {
        throw new InputError(
          `$(${name}) makes the value longer than the limit of ${limits.expandedCharacters} characters. Shorten it.`,
        );
      }
      return replacement;
    });
  }

  private textOf(name: string, outer: readonly string[]): string {
    if (outer.includes(name)) {
      throw new InputError(
        `Variables refer to each other: ${[...outer, name].join(' -> ')}. Break the cycle.`,
      );
    }
    if (outer.length >= limits.variableDepth) {
      throw new InputError(`$(${name}) nests deeper than the limit of ${limits.variableDepth} variables.`);
    }
    const value = this.values.get(name);
    if (value) return pastedText(value);
    throw new InputError(
      `Undefined variable $(${name}). Define it with set-globals or set-vars. ${suggestName(name, this.values.keys())}`,
    );
  }
}
