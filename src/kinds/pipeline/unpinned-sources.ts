import type { FlowConfig } from '../../flow/flow-config.js';
import { checksumKind } from '../../flow/options.js';
import type { Problem } from '../../scenario/validate.js';

const pinnedFields = {
  videotestsrc: ['format', 'width', 'height'],
  audiotestsrc: ['format', 'rate', 'channels'],
};

/** The default formats of test sources change between releases of GStreamer, and every checksum with them. */
export function unpinnedSources(pipeline: string, flows: readonly FlowConfig[]): Problem[] {
  const checksummed = flows.find(({ options }) => !['none', 'as-id'].includes(checksumKind(options)));
  if (!checksummed) return [];
  const sources = [...pipeline.matchAll(/(?<![\w=-])(video|audio)testsrc\b/g)];
  return sources.flatMap(({ 0: source, index }, position) => {
    const downstream = pipeline.slice(index, sources[position + 1]?.index);
    const open = pinnedFields[source as keyof typeof pinnedFields].filter(
      (field) => !new RegExp(`,\\s*${field}\\s*=`).test(downstream),
    );
    if (open.length === 0) return [];
    const text = `The content of ${source} is checksummed, but no caps pin its ${open.join(', ')}. Defaults change between GStreamer releases: add a caps filter after it.`;
    return { level: 'warning', text, location: checksummed.location };
  });
}
