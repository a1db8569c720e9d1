// A GObject: its properties and signals.
import { InputError } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import type { Value } from '../syntax/structure.js';
import type { Pointer } from './declare.js';
import { c } from './functions.js';
import { constants, offsets, sizes } from './layouts.js';
import { addressOf, readInt, readPointer, Slot } from './memory.js';
import { watchSignal, type SignalArguments } from './tap/notices.js';
import { GValue, isA, type PlainValue } from './value.js';

export interface Property {
  readonly name: string;
  /** The GParamSpec. */
  readonly spec: Pointer;
  readonly type: Pointer;
  readonly flags: number;
}

/** A ready native value, where a signal takes what no test file can write. */
export type SignalArgument = Value | { readonly boxed: Pointer };

const wrappers = new Map<Pointer, GObject>();

function classOf(address: Pointer): Pointer {
  return readPointer(address, offsets['GTypeInstance.g_class']);
}

export class GObject {
  /** Use `of` or `take`: each object has one wrapper, and that holds one reference until `release`. */
  constructor(readonly address: Pointer) {}

  static of<Wrapper extends GObject>(this: new (address: Pointer) => Wrapper, address: Pointer): Wrapper {
    const known = wrappers.get(address);
    if (known instanceof this) return known;
    if (!known) c.g_object_ref(address);
    const wrapper = new this(address);
    wrappers.set(address, wrapper);
    return wrapper;
  }

  /** As `of`, and gives up the caller's reference. */
  static take<Wrapper extends GObject>(this: new (address: Pointer) => Wrapper, address: Pointer): Wrapper {
    const wrapper = GObject.of.call(this, address) as Wrapper;
    c.g_object_unref(address);
    return wrapper;
  }

  release(): void {
    if (wrappers.delete(this.address)) c.g_object_unref(this.address);
  }

  get type(): Pointer {
    return readPointer(classOf(this.address), offsets['GTypeClass.g_type']);
  }

  is(typeName: string): boolean {
    return isA(this.type, typeName);
  }

  get name(): string {
    return this.is('GstObject') ? c.gst_object_get_name(this.address) : c.g_type_name(this.type);
  }

  findProperty(name: string): Property | undefined {
    const spec = c.g_object_class_find_property(classOf(this.address), name);
    if (!spec) return undefined;
    const type = readPointer(spec, offsets['GParamSpec.value_type']);
    return {
      name: c.g_param_spec_get_name(spec),
      spec,
      type,
      flags: readInt(spec, offsets['GParamSpec.flags']),
    };
  }

  property(name: string): Property {
    const property = this.findProperty(name);
    if (property) return property;
    const count = new Slot();
    const specs = c.g_object_class_list_properties(classOf(this.address), count);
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
      await c.g_object_get_property.async(this.address, property.name, value.address);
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
    if (written instanceof GObject) c.g_value_set_object(value.address, written.address);
    await c.g_object_set_property.async(this.address, name, value.address);
    value.free();
  }

  private signal(name: string): { id: number; detail: number } {
    const [id, detail] = [new Slot(), new Slot()];
    if (c.g_signal_parse_name(name, this.type, id, detail, true)) return { id: id.int, detail: detail.int };
    throw new InputError(`${this.name} has no signal "${name}". gst-inspect-1.0 lists those that it has.`);
  }

  /** See `watchSignal`. */
  on(signal: string, handle: (argument: SignalArguments) => void | Promise<void>): () => void {
    this.signal(signal);
    return watchSignal(this.address, signal, handle);
  }

  /** Gives the signal's result to `read`, unless it has none. */
  async emit<T>(
    name: string,
    args: readonly SignalArgument[],
    read: (result: GValue) => T,
  ): Promise<T | undefined> {
    const { id, detail } = this.signal(name);
    const queryMemory = new Uint8Array(sizes.GSignalQuery);
    c.g_signal_query(id, queryMemory);
    const query = new DataView(queryMemory.buffer);
    const count = query.getUint32(offsets['GSignalQuery.n_params'], true);
    if (count !== args.length)
      throw new InputError(`The signal ${name} takes ${count} parameters, not ${args.length}.`);
    const unscoped = (type: Pointer): Pointer => type & ~BigInt(constants.G_SIGNAL_TYPE_STATIC_SCOPE);
    const types = query.getBigUint64(offsets['GSignalQuery.param_types'], true);
    const resultType = unscoped(query.getBigUint64(offsets['GSignalQuery.return_type'], true));

    const values = new Uint8Array((count + 1) * sizes.GValue);
    const slot = (index: number): Pointer => addressOf(values) + BigInt(index * sizes.GValue);
    c.g_value_set_object(c.g_value_init(slot(0), this.type), this.address);
    args.forEach((argument, index) => {
      const type = unscoped(readPointer(types, index * 8));
      const target = c.g_value_init(slot(index + 1), type);
      if ('boxed' in argument) return c.g_value_set_boxed(target, argument.boxed);
      const value = GValue.require(argument, type, `Parameter ${index + 1} of ${name}`);
      c.g_value_copy(value.address, target);
      value.free();
    });
    const result = c.g_type_name(resultType) === 'void' ? undefined : GValue.create(resultType);
    await c.g_signal_emitv.async(values, id, detail, result?.address ?? null);
    for (let index = 0; index <= count; index++) c.g_value_unset(slot(index));
    try {
      return result && read(result);
    } finally {
      result?.free();
    }
  }
}

/** The objects of a GstIterator, each with a reference for the caller. Frees the iterator. */
export function drainIterator(iterator: Pointer | null): Pointer[] {
  if (!iterator) return [];
  const found = new Set<Pointer>();
  for (const item = GValue.create(); ; item.free()) {
    const status = c.gst_iterator_next(iterator, item.address);
    if (status === constants.GST_ITERATOR_RESYNC) c.gst_iterator_resync(iterator);
    else if (status !== constants.GST_ITERATOR_OK) break;
    else if (item.pointer && !found.has(item.pointer)) found.add(c.g_object_ref(item.pointer));
  }
  c.gst_iterator_free(iterator);
  return [...found];
}
