// The shapes in which a comparison and its findings are saved, for checking them when they are read back.
import * as v from 'valibot';
import { flowOptionTypes, validateFlowOptions } from '../flow/options.js';

function areFlowOptions(options: object): boolean {
  try {
    validateFlowOptions(
      options,
      Object.keys(options).filter((name) => !(name in flowOptionTypes)),
    );
    return true;
  } catch {
    return false;
  }
}

export const comparisonShape = v.looseObject({
  options: v.optional(
    v.pipe(
      v.looseObject({}),
      v.check((options) => areFlowOptions(options)),
    ),
  ),
  skipsFinalGaps: v.optional(v.boolean()),
  missed: v.optional(v.object({ count: v.number(), cause: v.picklist(['pulled', 'replaced-chain']) })),
});

export const findingsShape = v.array(
  v.looseObject({ kind: v.string(), message: v.string(), line: v.number() }),
);
