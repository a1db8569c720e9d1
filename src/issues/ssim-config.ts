// gst-validate's `validatessim` config: it saves the frames of an element, and compares them with saved ones.
import path from 'node:path';
import { InputError, type Location } from '../support/input-error.js';
import { suggestName } from '../support/nearest-name.js';
import { asClockTime } from '../syntax/clock-time.js';
import { asBoolean, asNumber, asText, invalidValue, optional } from '../syntax/field-values.js';
import { findField, type Field, type Structure } from '../syntax/structure.js';

export const ssimConfigNames = ['validatessim', 'ssim'];

export interface SsimRule {
  readonly elementName?: string;
  readonly classification?: string;
  readonly outputDir?: string;
  readonly referenceDir?: string;
  readonly resultDir?: string;
  /** A raw format. PNG if unset. */
  readonly outputFormat?: string;
  readonly referenceFormat?: string;
  readonly minAverage: number;
  readonly minLowest: number;
  /** In nanoseconds. If unset, every frame is checked. */
  readonly recurrence?: number;
  /** Finds each reference by the frame's number at this rate, and not by its time. */
  readonly framerate?: readonly [numerator: number, denominator: number];
  readonly location: Location;
}

const fieldNames = [
  ...['element-name', 'element-classification', 'output-dir', 'reference-images-dir', 'result-output-dir'],
  ...['output-video-format', 'reference-video-format', 'min-avg-priority', 'min-lowest-priority'],
  ...['min-avg-similarity', 'min-lowest-similarity', 'check-recurrence', 'framerate', 'is-config'],
];

function asFramerate(field: Field): [number, number] {
  const [, numerator, denominator = '1'] = /^([1-9]\d*)(?:\/([1-9]\d*))?$/.exec(asText(field)) ?? [];
  if (numerator === undefined) throw invalidValue(field, 'a fraction, such as 30/1');
  return [Number(numerator), Number(denominator)];
}

function asSimilarity(field: Field): number {
  if (Math.abs(asNumber(field)) <= 1) return asNumber(field);
  throw invalidValue(field, 'a number from -1 to 1');
}

function asFormat(field: Field): string {
  if (/^\w+$/.test(asText(field))) return asText(field);
  throw invalidValue(field, 'the name of a raw video format, such as I420');
}

function readRule(config: Structure): SsimRule {
  const { location } = config;
  const folder = (name: string): string | undefined =>
    optional(config, name, (field) => path.resolve(asText(field)));
  const least = (name: string): number | undefined =>
    optional(config, `min-${name}-priority`, asSimilarity) ??
    optional(config, `min-${name}-similarity`, asSimilarity);
  const rule = {
    elementName: optional(config, 'element-name', asText),
    classification: optional(config, 'element-classification', asText),
    outputDir: folder('output-dir'),
    referenceDir: folder('reference-images-dir'),
    resultDir: folder('result-output-dir'),
    outputFormat: optional(config, 'output-video-format', asFormat),
    referenceFormat: optional(config, 'reference-video-format', asFormat),
    minAverage: least('avg') ?? 0.95,
    minLowest: least('lowest') ?? -1,
    recurrence: optional(config, 'check-recurrence', (field) => Number(asClockTime(field))),
    framerate: optional(config, 'framerate', asFramerate),
    location,
  };
  if ((rule.elementName ?? rule.classification) === undefined)
    throw new InputError(
      `${config.name} names no element. Add element-name or element-classification.`,
      location,
    );
  if (rule.outputDir !== rule.referenceDir) return rule;
  throw new InputError(
    rule.outputDir === undefined
      ? `${config.name} would neither save nor check a frame. Add output-dir or reference-images-dir.`
      : 'output-dir is the same as reference-images-dir, so each frame would be compared with itself. Choose another folder.',
    location,
  );
}

/** The first config with `is-config=true` gives the others their defaults. */
export function readSsimRules(configs: readonly Structure[]): SsimRule[] {
  const unknown = configs.flatMap(({ fields }) => fields).find(({ name }) => !fieldNames.includes(name));
  if (unknown)
    throw new InputError(
      `validatessim has no field "${unknown.name}". ${suggestName(unknown.name, fieldNames)}`,
      unknown.location,
    );
  const defaults = configs.find((config) => optional(config, 'is-config', asBoolean));
  return configs
    .filter((config) => config !== defaults)
    .map((config) => {
      const inherited = defaults?.fields.filter(({ name }) => !findField(config, name)) ?? [];
      return readRule({ ...config, fields: [...config.fields, ...inherited] });
    });
}
