// The checks that a config switches on.
import { watchPad } from '../../gst/tap/watch-pad.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import { FrequencyCheck, type FrequencyRule } from '../../issues/buffer-frequency.js';
import type { IssueLog } from '../../issues/issue-log.js';
import { isTarget } from '../../scenario/targets.js';
import type { InstanceRule } from '../plan/configs.js';

export function watchFrequencies(
  watched: WatchedPipeline,
  rules: readonly FrequencyRule[],
  issues: IssueLog,
): void {
  for (const rule of rules) {
    const target = {
      'target-element-name': rule.elementName,
      'target-element-factory-name': rule.factoryName,
      'target-element-klass': rule.classification,
    };
    watched.onPad(['all'], (pad, origin) => {
      if (!pad.isSource || !isTarget(origin, target) || (rule.padName ?? pad.name) !== pad.name) return;
      const check = new FrequencyCheck(rule, (details) =>
        issues.report('config::buffer-frequency-too-low', { detectedOn: pad.fullName, details, origin }),
      );
      watchPad(pad.address, {
        buffer: () => check.buffers(1, performance.now()),
        list: (length) => check.buffers(length, performance.now()),
      });
    });
  }
}

export function checkInstances(
  pipelines: readonly WatchedPipeline[],
  rules: readonly InstanceRule[],
  issues: IssueLog,
): void {
  for (const { count, pipelineName, classification } of rules) {
    const elements = pipelines
      .filter(({ pipeline }) => pipeline.name === pipelineName)
      .flatMap((watched) => [...watched.elements]);
    const found = elements.filter((element) =>
      isTarget(element, { 'target-element-klass': classification }),
    ).length;
    if (found === count) continue;
    const details = `${pipelineName} came to hold ${found} elements of the class ${classification}, not ${count}.`;
    issues.report('extrachecks::wrong-number-of-instances', { detectedOn: pipelineName, details });
  }
}
