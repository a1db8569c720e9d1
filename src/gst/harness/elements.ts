// Finds the parts of a launch line that a harness connects to, or that a test names.
import { InputError } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import type { Pointer } from '../declare.js';
import { drainIterator } from '../descriptions.js';
import { Element } from '../element.js';
import { c } from '../functions.js';
import type { GObject } from '../object.js';
import { Pad } from '../pad.js';
import { GValue, writtenValue, type PlainValue } from '../value.js';
import { native } from './functions.js';

/** `target` names the property in an error. */
export async function setPlainProperty(
  owner: GObject,
  property: string,
  plain: NonNullable<PlainValue>,
  target = property,
): Promise<void> {
  const { type, spec } = owner.property(property);
  const value = GValue.require(writtenValue(plain), type, target, spec);
  // GLib would print a warning, and keep the old value.
  const isOutOfRange = c.g_param_value_validate(spec, value.memory);
  const nearest = String(value);
  value.free();
  if (isOutOfRange) throw new InputError(`${target} cannot be ${plain}. The nearest it takes is ${nearest}.`);
  await owner.set(property, writtenValue(plain));
}

export class Elements {
  /** In the order of the launch line. */
  private readonly all: Element[];

  constructor(pipeline: Pointer) {
    const newestFirst = drainIterator(c.gst_bin_iterate_elements(pipeline));
    this.all = newestFirst.reverse().map((element) => Element.of(element));
  }

  /** Only the first element counts: a later one may be waiting for a pad that appears at run time. */
  get freeSinkPad(): Pad | undefined {
    return this.freePads(this.all.slice(0, 1)).find((pad) => !pad.isSource);
  }

  get freeSourcePad(): Pad | undefined {
    return this.freePads(this.all.toReversed()).find((pad) => pad.isSource);
  }

  async getProperty(target: string): Promise<PlainValue> {
    const [owner, property] = this.ownerOf(target);
    return owner.get(property);
  }

  async setProperty(target: string, plain: NonNullable<PlainValue>): Promise<void> {
    const [owner, property] = this.ownerOf(target);
    await setPlainProperty(owner, property, plain, target);
  }

  /** `property` where there is one element, and `element::property` otherwise. For a pad, `element.pad::property`. */
  private ownerOf(target: string): [owner: GObject, property: string] {
    const [, element, property = target] = /^(.+?)::(.+)$/.exec(target) ?? [];
    if (element !== undefined) return [this.objectNamed(element), property];
    const [only, second] = this.all;
    if (only && !second) return [only, property];
    throw new InputError(`Say which element has "${target}", as in ${only?.factoryName}::${target}.`);
  }

  private objectNamed(name: string): GObject {
    const isPad = /[.:]/.test(name) && !this.all.some((element) => element.name === name);
    return isPad ? Pad.of(this.pad(name.replace(/\.([^.:]*)$/, ':$1'))) : this.named(name);
  }

  /** For `pad` or `element:pad`: the elements that may have it, and its own name. */
  scopeOf(target: string): [elements: readonly Element[], pad: string] {
    const [, element, pad = target] = /^(.+):(.+)$/.exec(target) ?? [];
    return [element === undefined ? this.all : [this.named(element)], pad];
  }

  /** `element:pad`. */
  pad(fullName: string): Pointer {
    const [, element, name] = /^(.+):(.+)$/.exec(fullName) ?? [];
    if (element === undefined || name === undefined) {
      throw new InputError(
        `There is no pad "${fullName}". Use 'input', 'output' or 'element:pad', or the name of an added one.`,
      );
    }
    const pads = this.named(element).pads;
    const pad = pads.find((candidate) => candidate.name === name);
    if (pad) return pad.address;
    const names = pads.map((candidate) => candidate.name);
    throw new InputError(`${element} has no pad "${name}". ${suggestName(name, names)}`);
  }

  /** A kind such as `videorate` also serves, since automatic names depend on what the process made before. */
  private named(name: string): Element {
    const ofKind = this.all.filter((element) => element.factoryName === name);
    const found = this.all.find((element) => element.name === name) ?? (ofKind[1] ? undefined : ofKind[0]);
    if (found) return found;
    if (ofKind[1]) throw new InputError(`There are several of ${name}. Give the one you mean a name=.`);
    const isAutomatic = (element: Element): boolean => element.name.startsWith(element.factoryName ?? '');
    const names = this.all.map((element) => (isAutomatic(element) && element.factoryName) || element.name);
    throw new InputError(`There is no element "${name}". ${suggestName(name, names)}`);
  }

  private freePads(elements: Element[]): Pad[] {
    const pads = elements.flatMap((element) => element.pads);
    return pads.filter((pad) => !native.gst_pad_is_linked(pad.address));
  }
}
