// Explains not-negotiated: which pad refused which caps, and which field does not fit.
import { splitStructure } from '../flow/serialized-structure.js';
import { capsIntersect, capsStructures } from '../gst/caps.js';
import type { Pad } from '../gst/pad.js';
import type { Refusal, WatchedPipeline } from '../gst/watched-pipeline.js';

const mostPads = 5;
const mostReasons = 6;

// Stored tests match "Field 'x'", "can't intersect with filter value" and "as it refused caps:".
function conflicts(offeredCaps: string, possibleCaps: string): string[] {
  const [offered = [], possible = []] = [offeredCaps, possibleCaps].map((caps) =>
    capsStructures(caps).map(splitStructure),
  );
  const pairs = offered.flatMap((offer) =>
    possible.filter(({ name }) => name === offer.name).map((accepted) => ({ offer, accepted })),
  );
  if (pairs.length === 0) {
    const types = (structures: typeof offered): string =>
      [...new Set(structures.map(({ name }) => name))].join(', ') || 'nothing';
    return [`It takes ${types(possible)}, and was offered ${types(offered)}.`];
  }
  const reasons = pairs.flatMap(({ offer, accepted }) =>
    offer.fields.flatMap(([field, value]) => {
      const allowed = accepted.fields.find(([name]) => name === field)?.[1];
      if (allowed === undefined || capsIntersect(`x/x, ${field}=${value}`, `x/x, ${field}=${allowed}`))
        return [];
      return `Field '${field}': the pad takes ${allowed}, which can't intersect with filter value ${value}.`;
    }),
  );
  return [...new Set(reasons)].slice(0, mostReasons);
}

async function describe({ pad, caps, isCapsQuery }: Refusal): Promise<{ text: string; possible: string }> {
  const possible = await pad.possibleCaps();
  const reasons = conflicts(caps, possible);
  const how = isCapsQuery ? 'as a caps query found nothing that fits' : 'as it refused caps';
  const lines = reasons.length > 0 ? reasons : [`It takes ${possible}.`];
  return {
    text: [`Caps negotiation failed at pad '${pad.fullName}' ${how}: ${caps}`, ...lines].join('\n  '),
    possible,
  };
}

export class NegotiationWatch {
  /** The last refusal of each sink pad, oldest first. */
  private readonly refusals = new Map<Pad, Refusal>();

  constructor(watched: WatchedPipeline) {
    watched.onRefusal((refusal) => {
      this.refusals.delete(refusal.pad);
      this.refusals.set(refusal.pad, refusal);
    });
  }

  /** A refusal is passed upstream from pad to pad, so of the last few the oldest is nearest the cause. */
  async explain(): Promise<string> {
    const latest = [...this.refusals.values()].filter(({ pad }) => pad.isReachable).slice(-mostPads);
    if (latest.length === 0)
      return 'No pad refused caps: the element itself found no format that it can produce or process.';
    const explained = await Promise.all(latest.map(describe));
    // A pad that takes nothing at all only passes on the refusal of another.
    const causes = explained.filter(({ possible }) => possible !== 'EMPTY');
    return (causes.length > 0 ? causes : explained).map(({ text }) => text).join('\n');
  }
}
