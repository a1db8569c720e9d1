// What editors and version control make of a text file with `\n` line ends.
const crlf = (text) => text.replaceAll('\n', '\r\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');

export const savedForms = {
  CRLF: crlf,
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 as PowerShell writes it': (text) => utf16(`\ufeff${crlf(text)}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'no final newline': (text) => text.replace(/\n+$/, ''),
  'CRLF without a final newline': (text) => crlf(text.replace(/\n+$/, '')),
  'blank lines at the end': (text) => `${text}\n \n\t\n`,
};
