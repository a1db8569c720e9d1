// Tells apart pads that share a name, by the bins around them.
import { selectsPath } from '../../flow/pad-pattern.js';
import { c } from '../../gst/functions.js';
import { GObject } from '../../gst/object.js';
import type { Pad } from '../../gst/pad.js';

/** `/bin/element:pad`, without the pipeline. */
export function pathOf(pad: Pad): string {
  const names: string[] = [];
  for (let owner = pad.parent; owner;) {
    const parent = c.gst_object_get_parent(owner.address);
    if (parent) names.unshift(owner.name);
    owner = parent ? GObject.take(parent) : undefined;
  }
  return `/${names.join('/')}:${pad.name}`;
}

/** A short `pad` option that selects just one of these paths. */
export function optionForOne(paths: readonly string[]): string {
  const options = paths.flatMap((path) => {
    const parts = path.split('/').slice(1);
    return parts.slice(1).map((_, index) => parts.slice(-2 - index).join('/'));
  });
  const selectsOne = (option: string): boolean =>
    paths.filter((path) => selectsPath(option, path)).length === 1;
  return options.find(selectsOne) ?? paths[0]!;
}
