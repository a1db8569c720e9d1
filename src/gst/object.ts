// A GObject: its properties and signals.
import { isCurrent, perProcess } from '../host/test-process.js';
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import type { Value } from '../syntax/structure.js';
import type { Pointer } from './declare.js';
import { describeAnew, knownOf, type Description, type Known } from './descriptions.js';
import { c } from './functions.js';
import { constants, offsets } from './layouts.js';
import { readBytes, readPointer, Slot, stringAt } from './memory.js';
import { findSignal, watchSignal, type Signal, type SignalHandler } from './signals.js';
import { GValue, type PlainValue } from './value.js';

export interface Property {
  readonly name: string;
  /** The GParamSpec. */
  readonly spec: Pointer;
  readonly type: Pointer;
  readonly flags: number;
}

/** A ready native value, where a signal takes what no test file can write. */
export type SignalArgument = Value | { readonly boxed: Pointer };

const wrappers = new WeakMap<Known, GObject>();
const properties = perProcess(() => new Map<string, Property | undefined>());

function lookUpProperty(objectClass: Pointer, name: string): Property | undefined {
  const spec = c.g_object_class_find_property(objectClass, name);
  if (!spec) return undefined;
  const head = readBytes(spec, offsets['GParamSpec.value_type'] + 8);
  return {
    name: stringAt(head.readBigUInt64LE(offsets['GParamSpec.name'])),
    spec,
    type: head.readBigUInt64LE(offsets['GParamSpec.value_type']),
    flags: head.readInt32LE(offsets['GParamSpec.flags']),
  };
}

export class GObject {
  private readonly known: Known;

  /** Use `of` or `take`, so that each object has one wrapper. The object then lives until it is released. */
  constructor(private readonly pointer: Pointer) {
    this.known = knownOf(pointer);
  }

  static of<Wrapper extends GObject>(this: new (address: Pointer) => Wrapper, address: Pointer): Wrapper {
    const existing = wrappers.get(knownOf(address));
    if (existing instanceof this) return existing;
    const wrapper = new this(address);
    wrappers.set(wrapper.known, wrapper);
    return wrapper;
  }

  /** As `of`, and gives up the caller's reference. */
  static take<Wrapper extends GObject>(this: new (address: Pointer) => Wrapper, address: Pointer): Wrapper {
    const wrapper = GObject.of.call(this, address) as Wrapper;
    c.g_object_unref(address);
    return wrapper;
  }

  get address(): Pointer {
    if (this.known.claims > 0) return this.pointer;
    throw new InputError(`The program is done with ${this.name}, so it cannot be used any more.`);
  }

  /** False once it is released or its process is gone, and in any other process. Its name and type stay known. */
  get isReachable(): boolean {
    return this.known.claims > 0 && isCurrent(this.known.process);
  }

  protected get description(): Description {
    return this.known.description;
  }

  get type(): Pointer {
    return BigInt(this.description.type);
  }

  is(typeName: string): boolean {
    return this.description.types.includes(typeName);
  }

  get name(): string {
    const { name, types } = this.description;
    return name === undefined ? types[0]! : (name ?? '');
  }

  findProperty(name: string): Property | undefined {
    const key = `${this.description.class} ${name}`;
    if (!properties().has(key)) properties().set(key, lookUpProperty(BigInt(this.description.class), name));
    return properties().get(key);
  }

  property(name: string): Property {
    const property = this.findProperty(name);
    if (property) return property;
    const count = new Slot();
    const specs = c.g_object_class_list_properties(BigInt(this.description.class), count);
    const names = Array.from({ length: count.int }, (_, index) =>
      c.g_param_spec_get_name(readPointer(specs, index * 8)),
    );
    c.g_free(specs);
    throw new InputError(`${this.name} has no property "${name}". ${suggestName(name, names)}`);
  }

  /** Gives the property's value to `read`, and frees it afterwards. */
  async read<T>(name: string, read: (value: GValue, property: Property) => T | Promise<T>): Promise<T> {
    const property = this.property(name);
    if (!(property.flags & constants.G_PARAM_READABLE))
      throw new InputError(`${this.name}::${name} cannot be read.`);
    const value = GValue.create(property.type);
    try {
      await c.g_object_get_property.async(this.address, property.name, value.memory);
      return await read(value, property);
    } finally {
      value.free();
    }
  }

  get(name: string): Promise<PlainValue> {
    return this.read(name, (value) => value.plain);
  }

  async set(name: string, written: Value | GObject): Promise<void> {
    const { type, spec, flags } = this.property(name);
    const target = `${this.name}::${name}`;
    if (!(flags & constants.G_PARAM_WRITABLE) || flags & constants.G_PARAM_CONSTRUCT_ONLY) {
      throw new InputError(`${target} cannot be set: it is read-only.`);
    }
    const value =
      written instanceof GObject ? GValue.create(type) : GValue.require(written, type, target, spec);
    if (written instanceof GObject) c.g_value_set_object(value.memory, written.address);
    await c.g_object_set_property.async(this.address, name, value.memory);
    value.free();
    if (name === 'name') describeAnew(this.address);
  }

  private signal(name: string): Signal {
    const signal = findSignal(this.type, name);
    if (signal) return signal;
    throw new InputError(`${this.name} has no signal "${name}". gst-inspect-1.0 lists those that it has.`);
  }

  /** See `watchSignal`. */
  on(name: string, handle: SignalHandler): () => void {
    const signal = this.signal(name);
    if (signal.resultType && signal.flags & constants.G_SIGNAL_NO_HOOKS)
      throw new InputError(
        `The signal ${name} cannot be watched without changing its result. Wait for another.`,
      );
    return watchSignal(this.address, name, signal, handle);
  }

  /** Gives the signal's result to `read`, unless it has none. A signal that may wait for data needs `blocking`. */
  async emit<T>(
    name: string,
    args: readonly SignalArgument[],
    read: (result: GValue) => T,
    thread: 'async' | 'blocking' = 'async',
  ): Promise<T | undefined> {
    const signal = this.signal(name);
    const types = signal.parameterTypes();
    if (types.length !== args.length)
      throw new InputError(`The signal ${name} takes ${types.length} parameters, not ${args.length}.`);
    const values = args.map((argument, index) => {
      if (!('boxed' in argument))
        return GValue.require(argument, types[index]!, `Parameter ${index + 1} of ${name}`);
      const value = GValue.create(types[index]);
      c.g_value_set_boxed(value.memory, argument.boxed);
      return value;
    });
    const instance = GValue.create(this.type);
    c.g_value_set_object(instance.memory, this.address);
    const result = signal.resultType && GValue.create(signal.resultType);
    try {
      const all = Buffer.concat([instance, ...values].map(({ memory }) => memory));
      await c.g_signal_emitv[thread](all, signal.id, signal.detail, result ? result.memory : null);
      return result ? read(result) : undefined;
    } finally {
      for (const value of [instance, ...values, result || undefined]) value?.free();
    }
  }
}
