// Finds the parts of a launch line that a harness connects to, or that a test names.
import { InputError } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import type { Pointer } from '../declare.js';
import { drainIterator } from '../descriptions.js';
import { Element } from '../element.js';
import { c } from '../functions.js';
import type { Pad } from '../pad.js';
import { GValue, writtenValue, type PlainValue } from '../value.js';
import { gobject, native } from './functions.js';

export class Elements {
  /** In the order of the launch line. */
  private readonly all: Element[];

  constructor(pipeline: Pointer) {
    const newestFirst = drainIterator(c.gst_bin_iterate_elements(pipeline));
    this.all = newestFirst.reverse().map((element) => Element.of(element));
  }

  /** Only the first element counts: a later one may be waiting for a pad that appears at run time. */
  get freeSinkPad(): Pointer | undefined {
    return this.freePads(this.all.slice(0, 1)).find((pad) => !pad.isSource)?.address;
  }

  get freeSourcePad(): Pointer | undefined {
    return this.freePads(this.all.toReversed()).find((pad) => pad.isSource)?.address;
  }

  async getProperty(target: string): Promise<PlainValue> {
    const [element, property] = this.ownerOf(target);
    return element.get(property);
  }

  async setProperty(target: string, plain: NonNullable<PlainValue>): Promise<void> {
    const [element, property] = this.ownerOf(target);
    const { type, spec } = element.property(property);
    const value = GValue.require(writtenValue(plain), type, target, spec);
    // GLib would print a warning, and keep the old value.
    const isOutOfRange = gobject.g_param_value_validate(spec, value.memory);
    const nearest = String(value);
    value.free();
    if (isOutOfRange)
      throw new InputError(`${target} cannot be ${plain}. The nearest it takes is ${nearest}.`);
    await element.set(property, writtenValue(plain));
  }

  /** `property` where there is one element, and `element::property` otherwise. */
  private ownerOf(target: string): [element: Element, property: string] {
    const [, element, property = target] = /^(.+?)::(.+)$/.exec(target) ?? [];
    if (element !== undefined) return [this.named(element), property];
    const [only, second] = this.all;
    if (only && !second) return [only, property];
    throw new InputError(`Say which element has "${target}", as in ${only?.factoryName}::${target}.`);
  }

  /** `element:pad`. */
  pad(fullName: string): Pointer {
    const [, element, name] = /^(.+):(.+)$/.exec(fullName) ?? [];
    if (element === undefined || name === undefined) {
      throw new InputError(`There is no pad "${fullName}". Use 'input', 'output' or 'element:pad'.`);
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
