/** In `.*`, `[0-9]*` or `(a)*` the star belongs to a regular expression. */
export function hasWildcard(pad: string): boolean {
  return /(?<![.\])])\*/.test(pad);
}

/** Whether `name` fits `pattern`, in which `*` stands for any run of characters. */
export function matchesPattern(pattern: string, name: string): boolean {
  const [first = '', ...parts] = pattern.split('*');
  const last = parts.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let position = first.length;
  for (const part of parts) {
    position = name.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  return name.length - last.length >= position && name.endsWith(last);
}

/**
 * Tests the names (`element:pad`) that a `pad` option selects. Without a wildcard, gst-validate searches
 * for it as a regular expression, so `sink:sink` also selects `videosink:sink`, and stored logs show that.
 */
export function padSelector(pad: string): (name: string) => boolean {
  if (hasWildcard(pad)) return (name) => matchesPattern(pad, name);
  try {
    const pattern = new RegExp(pad);
    return (name) => name === pad || pattern.test(name);
  } catch {
    return (name) => name === pad;
  }
}

/**
 * Whether a `pad` option with a slash selects the pad at `path`, such as `/bin/element:pad`. The option gives the end
 * of the path, or all of it if it starts with the slash.
 */
export function selectsPath(pad: string, path: string): boolean {
  return matchesPattern(pad.startsWith('/') ? pad : `*/${pad}`, path);
}
