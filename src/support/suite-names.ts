// A test of a suite is named `NAME.suite.ts#TEST` wherever a test file is named by its path.

export const suiteExtensions: readonly string[] = ['ts', 'mts', 'js', 'mjs'].map(
  (ending) => `.suite.${ending}`,
);

export function isSuiteFile(file: string): boolean {
  return suiteExtensions.some((extension) => file.toLowerCase().endsWith(extension));
}

/** `test` is undefined for the name of a plain test file, or of a whole suite. */
export function splitTestName(name: string): { file: string; test: string | undefined } {
  const [, file = name, test] = /^(.*?\.suite\.m?[jt]s)#(.+)$/is.exec(name) ?? [];
  return { file, test };
}
