/** Every limit on input, each far above real use. docs/install.md lists them for users. */
export const limits = {
  /** A test, scenario or config file, together with all that it includes. */
  fileBytes: 8 * 1024 * 1024,
  /** Brackets in a structure or an expression, and actions inside actions. */
  nesting: 64,
  includeDepth: 32,
  includedFiles: 1000,
  /** Variables that refer to variables. */
  variableDepth: 32,
  /** One value after its variables are replaced. */
  expandedCharacters: 1024 * 1024,
  /** The iterations of one `repeat` or `foreach`, multiplied by those of the loops around it. */
  loopCount: 1_000_000,
  logBytes: 2 * 1024 * 1024 * 1024,
  /** The reference media of one pad: the size of their files, and the frames that are kept. */
  mediaBytes: 1024 * 1024 * 1024,
  mediaFrames: 100_000,
  picturePixels: 2 ** 28,
} as const;
