import { keepsMedia } from '../../flow/content-options.js';
import { writeFlowOptions } from '../../flow/flow-config.js';
import { checksumKind, type FlowOptions } from '../../flow/options.js';
import { narrowestConfig } from './narrowest-config.js';
import type { Obstacle, Variation } from './variation.js';

const obstacleTexts: Record<Obstacle, string> = {
  'buffer-count': 'the number of buffers varies, or which ones arrive',
  'buffer-order': 'the order of buffers varies',
  checkpoints: 'the checkpoints fall in other places among the buffers',
  'whole-content': 'the content of the stream as a whole varies',
  'other-lines': 'lines vary that are neither buffers nor events',
};

function whatVaries({ bufferFields, flags, eventFields, tags, eventTypes, obstacles }: Variation): string[] {
  const list = (label: string, names: ReadonlySet<string>): string[] =>
    names.size > 0 ? [`${label}: ${[...names].sort().join(', ')}`] : [];
  // If the number of buffers varies, their flags and times vary as a result, so those are not listed.
  const buffers = obstacles.has('buffer-count')
    ? []
    : [...list('buffer fields', bufferFields), ...list('buffer flags', flags)];
  return [
    ...[...obstacles].map((obstacle) => obstacleTexts[obstacle]),
    ...[...eventFields].flatMap(([type, names]) => list(`${type} fields`, names)),
    ...list('tags', tags),
    ...list('events that come, go, move or change as a whole', eventTypes),
    ...buffers,
  ];
}

function contentWarning(options: FlowOptions): string {
  return checksumKind(options) === 'as-id'
    ? 'This stops checking the content. Ids also vary when two pads race: try buffers-checksum=sha1 first.'
    : 'This stops checking the content. Where a property can pin what varies, such as a seed, set that instead.';
}

/** What varies at a pad, and what to do about it. The lines are not yet safe to print. */
export function describeVariation(
  variation: Variation,
  options: FlowOptions,
  hasPadding: boolean = false,
): string[] {
  const lines = whatVaries(variation).map((text) => `* ${text}`);
  const [obstacles, bufferFields] = [new Set(variation.obstacles), new Set(variation.bufferFields)];
  const contentVaries = [obstacles.delete('whole-content'), bufferFields.delete('content')].includes(true);
  const rest = narrowestConfig(options, { ...variation, obstacles, bufferFields });
  if (contentVaries && hasPadding && rest) {
    return [
      ...lines,
      'The frames have padding, which often holds leftover bytes. To check only the picture, set this in its',
      'config, then record the expectation again:',
      `  ${writeFlowOptions({ checksumContent: 'visible', ...rest }).join(', ')}`,
    ];
  }
  if (contentVaries && keepsMedia(options) && rest)
    return [...lines, 'To let the content differ a little, set a limit: min-psnr, min-ssim or min-snr.'];
  const config = narrowestConfig(options, variation);
  if (!config) {
    return [
      ...lines,
      'No filter can help. Make the stream itself repeat: look for a live source, a leaky queue, dropping',
      'on lateness or by chance, branches that race, or an action that does not wait for its buffers.',
    ];
  }
  lines.push('To leave that out, set this in its config, then record the expectation again:');
  lines.push(`  ${writeFlowOptions(config).join(', ')}`);
  if (variation.bufferFields.has('content')) lines.push(contentWarning(options));
  return lines;
}
