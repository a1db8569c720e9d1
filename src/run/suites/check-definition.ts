// A suite file is loaded without a type check, so its mistakes are found here.
import { validateFlowOptions } from '../../flow/options.js';
import { InputError } from '../../support/input-error.js';
import { suggestName } from '../../support/nearest-name.js';
import type { SuiteDefinition } from './define-suite.js';

/** `place` is such as `skip[0].reason`. */
type Check = (value: unknown, place: string) => void;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

function invalid(place: string, expected: string): InputError {
  return new InputError(`${place} is missing or not valid. Use ${expected}.`);
}

const text: Check = (value, place) => {
  if (typeof value !== 'string' || value.trim() === '') throw invalid(place, 'a string that is not empty');
};

const optional =
  (check: Check): Check =>
  (value, place) =>
    value === undefined ? undefined : check(value, place);

const listOf = (check: Check): Check =>
  optional((value, place) => {
    if (!Array.isArray(value)) throw invalid(place, 'an array');
    for (const [index, item] of value.entries()) check(item, `${place}[${index}]`);
  });

/** The keys become part of the names of tests and folders. */
const named = (check: Check): Check =>
  optional((value, place) => {
    if (!isRecord(value)) throw invalid(place, 'an object, with a name for each entry');
    for (const [name, item] of Object.entries(value)) {
      if (!/^\w[\w.+-]*$/.test(name))
        throw new InputError(
          `"${name}" is not valid as a name in ${place}. Use letters, digits, _, - and dots.`,
        );
      check(item, `${place}.${name}`);
    }
  });

const shape =
  (fields: Record<string, Check>): Check =>
  (value, place) => {
    const names = Object.keys(fields);
    if (!isRecord(value)) throw invalid(place, `an object with the fields ${names.join(', ')}`);
    const unknown = Object.keys(value).find((name) => !names.includes(name));
    if (unknown !== undefined)
      throw new InputError(`${place || 'A suite'} has no field "${unknown}". ${suggestName(unknown, names)}`);
    for (const [name, check] of Object.entries(fields)) check(value[name], place ? `${place}.${name}` : name);
  };

const flow: Check = (value, place) => {
  if (!isRecord(value))
    throw invalid(place, "an object such as { pad: 'videosink:sink', recordBuffers: true }");
  text(value.pad, `${place}.pad`);
  validateFlowOptions(value, ['pad']);
};

const pipeline = shape({ pipeline: text, scenarios: listOf(text), flows: listOf(flow) });

const suite = shape({
  media: listOf(text),
  scenarios: listOf(text),
  encodings: named(text),
  flows: listOf(flow),
  pipelines: named((value, place) => (typeof value === 'string' ? text : pipeline)(value, place)),
  configs: listOf(text),
  skip: listOf(
    shape({
      match: (value, place) => (value instanceof RegExp ? undefined : text(value, place)),
      reason: text,
    }),
  ),
  mediaInfoDir: optional(text),
});

export function checkDefinition(exported: unknown): SuiteDefinition {
  if (!isRecord(exported))
    throw new InputError('This file exports no suite. Write: export default defineSuite({ media: [...] })');
  suite(exported, '');
  const definition: SuiteDefinition = exported;
  const { media = [], scenarios = [], encodings = {}, flows = [], pipelines = {} } = definition;
  if (media.length === 0 && (scenarios.length > 0 || Object.keys(encodings).length > 0))
    throw new InputError(
      'scenarios and encodings are for media files, and this suite names none. Add media.',
    );
  if (media.length === 0 && Object.keys(pipelines).length === 0)
    throw new InputError('This suite has no tests. Give it media or pipelines.');
  if (flows.length > 0 && scenarios.length === 0)
    throw new InputError(
      "flows are recorded in playbacks, and this suite has none. Add scenarios: ['play_to_end'].",
    );
  return definition;
}
