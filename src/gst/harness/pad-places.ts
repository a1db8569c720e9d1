// Finds the pad that a test names for an input or an output: one that is there, on request, or still to come.
import { InputError } from '../../support/input-error.js';
import type { Pointer } from '../declare.js';
import type { Element } from '../element.js';
import { offsets } from '../layouts.js';
import { readPointer } from '../memory.js';
import { GObject } from '../object.js';
import { Pad } from '../pad.js';
import { native } from './functions.js';

export type PadPlace = { readonly element: Element; readonly name: string } & (
  | { readonly presence: 'always'; readonly pad: Pad }
  | { readonly presence: 'request' | 'sometimes'; readonly template: Pointer }
);

/** Whether a pad's name is this name, or fits this template, as `video_0` fits `video_%u`. */
export function fitsName(name: string, template: string): boolean {
  const numbers: Readonly<Record<string, string>> = { u: '\\d+', d: '-?\\d+', x: '[0-9a-f]+', s: '.+' };
  const pattern = template.replace(/%\d*([udxs])|\W/g, (text, kind?: string) =>
    kind ? numbers[kind]! : `\\${text}`,
  );
  return name === template || new RegExp(`^${pattern}$`).test(name);
}

/** Its pads, and then the templates of those that it may get. */
async function placesOf(element: Element, isSource: boolean): Promise<PadPlace[]> {
  const pads = element.pads.filter((pad) => pad.isSource === isSource);
  const places = pads.map((pad): PadPlace => ({ element, name: pad.name, presence: 'always', pad }));
  let entry = native.gst_element_get_pad_template_list(element.address);
  for (; entry; entry = readPointer(entry, offsets['GList.next'])) {
    const template = GObject.of(readPointer(entry, offsets['GList.data']));
    const [name, direction, presence] = await Promise.all(
      ['name-template', 'direction', 'presence'].map((property) => template.get(property)),
    );
    if ((direction === 'src') !== isSource || (presence !== 'request' && presence !== 'sometimes')) continue;
    places.push({ element, name: String(name), presence, template: template.address });
  }
  return places;
}

/** `isFree` says whether a pad that is there can be used. `name` may be a template. */
export async function findPlace(
  elements: readonly Element[],
  name: string,
  isSource: boolean,
  isFree: (pad: Pad) => boolean,
): Promise<PadPlace> {
  const all = (await Promise.all(elements.map((element) => placesOf(element, isSource)))).flat();
  const isTaken = (place: PadPlace): boolean => place.presence === 'always' && !isFree(place.pad);
  const fits = (place: PadPlace): boolean =>
    place.presence === 'always' ? fitsName(place.name, name) : fitsName(name, place.name);
  const named = all.filter((place) => place.presence === 'always' && place.name === name);
  const isRuledOut = (place: PadPlace): boolean =>
    isTaken(place) || named.some((other) => other.element === place.element && other !== place);
  const [first, ...others] = all.filter((place) => fits(place) && !isRuledOut(place));
  const rival = others.find(({ element }) => element !== first?.element);
  if (rival)
    throw new InputError(
      `Several elements have a pad "${name}". Say which, as in ${rival.element.name}:${name}.`,
    );
  if (first) return first.presence === 'always' ? first : { ...first, name };
  if (named.length > 0) throw new InputError(`The pad "${name}" is linked already.`);
  const choices = all
    .filter((place) => !isTaken(place))
    .map((place) => `${place.element.name}:${place.name}`);
  const advice = choices.length > 0 ? `Use one of: ${choices.join(', ')}.` : 'No element has one to spare.';
  throw new InputError(`There is no ${isSource ? 'source' : 'sink'} pad "${name}". ${advice}`);
}

export async function requestPad({ element, name }: PadPlace, template: Pointer): Promise<Pad> {
  const wanted = name.includes('%') ? null : name;
  const pad = await native.gst_element_request_pad.async(element.address, template, wanted, null);
  if (pad) return Pad.take(pad);
  throw new InputError(`${element.name} refused to make the pad "${name}". Some make none once they play.`);
}
