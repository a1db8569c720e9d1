// `min-buffer-frequency`: how many buffers a pad must push in each second of real time.
import { asClockTime } from '../syntax/clock-time.js';
import { asNumber, asText, optional } from '../syntax/field-values.js';
import { InputError } from '../support/input-error.js';
import type { Structure } from '../syntax/structure.js';

export interface FrequencyRule {
  readonly least: number;
  readonly elementName?: string;
  readonly factoryName?: string;
  readonly classification?: string;
  readonly padName?: string;
  /** Milliseconds from the first buffer, during which nothing is measured. */
  readonly start: number;
}

export function readFrequencyRule(config: Structure): FrequencyRule | undefined {
  const least = optional(config, 'min-buffer-frequency', asNumber);
  if (least === undefined) return undefined;
  const [elementName, factoryName, classification, padName] = [
    'target-element-name',
    'target-element-factory-name',
    'target-element-klass',
    'name',
  ].map((name) => optional(config, name, asText));
  if ((elementName ?? factoryName ?? classification) === undefined) {
    throw new InputError(
      'min-buffer-frequency needs an element. Add target-element-name, -factory-name or -klass.',
      config.location,
    );
  }
  const start = Number(optional(config, 'buffer-frequency-start', asClockTime) ?? 0n) / 1e6;
  return { least, elementName, factoryName, classification, padName, start };
}

export class FrequencyCheck {
  private windowStart: number | undefined;
  private count = 0;

  constructor(
    private readonly rule: FrequencyRule,
    private readonly report: (details: string) => void,
  ) {}

  /** `now` is in milliseconds. */
  buffers(count: number, now: number): void {
    this.windowStart ??= now + this.rule.start;
    if (now <= this.windowStart) return;
    this.count += count;
    const seconds = (now - this.windowStart) / 1000;
    if (seconds < 1) return;
    const frequency = this.count / seconds;
    if (frequency < this.rule.least)
      this.report(
        `It pushed ${frequency.toFixed(2)} buffers a second, and the least allowed is ${this.rule.least}.`,
      );
    [this.windowStart, this.count] = [now, 0];
  }
}
