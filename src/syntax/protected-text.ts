// A path may hold commas, quotes or `$`, and a variable may be pasted into text that is parsed again.
// So a path's special characters travel as private-use code points, which no parser reacts to,
// and turn back where the text is finally used.

const shift = 0x100000;
const protectedCharacter = /[\u{100000}-\u{10ffff}]/gu;

function original(character: string): string {
  return String.fromCharCode((character.codePointAt(0) ?? shift) - shift);
}

export function protect(path: string): string {
  return path.replace(/[^\w+./\u00a1-\uffff-]|[\s\u2018-\u201f]/g, (special) =>
    String.fromCodePoint(shift + special.charCodeAt(0)),
  );
}

function restore(text: string, escape: (character: string) => string): string {
  return text
    .replace(/file:\/\/[^\s"]*/g, (uri) =>
      uri.replace(protectedCharacter, (character) => encodeUriCharacter(original(character))),
    )
    .replace(protectedCharacter, (character) => escape(original(character)));
}

function encodeUriCharacter(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** The text as a plain value. */
export function unprotect(text: string): string {
  return restore(text, (character) => character);
}

/** The text as a pipeline description, where a backslash makes the next character literal. */
export function unprotectForLaunch(text: string): string {
  return restore(text, (character) => `\\${character}`);
}
