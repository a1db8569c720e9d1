// What is asked of a test's process just before it ends.
import { countLeaks } from '../../gst/leaks.js';
import { elementsThatSwallowedEos } from '../../gst/swallowed-eos.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import type { RunningTest } from '../../kinds/kind.js';

export function explainSwallowedEos(pipelines: readonly WatchedPipeline[]): string | undefined {
  const names = pipelines
    .flatMap(({ pipeline }) => (pipeline.isReachable ? elementsThatSwallowedEos(pipeline) : []))
    .map(({ name }) => name);
  if (names.length === 0) return undefined;
  return `EOS entered ${names.join(' and ')} and did not leave, so the stream could never end. Make it pass EOS on.`;
}

export async function reportLeaks(test: RunningTest): Promise<void> {
  test.setActivity('finalizing the pipeline, to check for leaks');
  const counts = [...(await countLeaks())].map(([type, count]) => `${count} ${type}`);
  if (counts.length === 0) return;
  const details = `Still alive after the pipeline was finalized: ${counts.join(', ')}.`;
  test.issues.report('validateflow::leak', { detectedOn: 'the pipeline', details });
}
