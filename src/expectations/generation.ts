export const generationModes = ['auto', 'enabled', 'disabled'] as const;

/** `auto` records a missing expectation, `enabled` rewrites it always, `disabled` never writes. */
export type GenerationMode = (typeof generationModes)[number];

export interface GenerationSources {
  /** The command line, or the test runner's update mode. */
  readonly flag?: GenerationMode;
  /** A config with no pad. For one inside the test, see `committed`. */
  readonly global?: boolean;
  /** The pad's own option. */
  readonly own?: boolean;
}

export function isCi(): boolean {
  return !['', '0', 'false'].includes(process.env.CI?.toLowerCase() ?? '');
}

/**
 * For a config with no pad inside the test file. In CI its `generate-expectations=true` counts as false: committed by
 * mistake, it would rewrite the expectations in every run, and the test could never fail.
 */
export function committed(generate: boolean | undefined): boolean | undefined {
  return generate && !isCi();
}

function fromOption(generate: boolean | undefined): GenerationMode | undefined {
  if (generate === undefined) return undefined;
  return generate ? 'enabled' : 'disabled';
}

/** The generation rule: the first source that is set decides. */
export function generationMode({ flag, global, own }: GenerationSources): GenerationMode {
  return flag ?? fromOption(global) ?? (isCi() ? 'disabled' : fromOption(own)) ?? 'auto';
}
