// Stands in for the package string-width in the bundle. yargs lays out its help on every run, and the real
// one loads Unicode tables for that, which takes longer than a small test. Our help is all ASCII.
export default function plainWidth(text: string): number {
  return text.length;
}
