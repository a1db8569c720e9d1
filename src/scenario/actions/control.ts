import { asInteger, asItems, asText } from '../../syntax/field-values.js';
import { isString, numberValue, type Field, type Value } from '../../syntax/structure.js';
import { defineAction } from '../define-action.js';

interface Rounds {
  readonly count: number;
  valueAt(round: number): Value;
}

function roundsOf(field: Field): Rounds {
  const { value } = field;
  if (value.kind !== 'range') {
    const items = asItems(field);
    return { count: items.length, valueAt: (round) => items[round]!.value };
  }
  const [start = 0, stop = 0, step = 1] = value.items.map((item) => asInteger({ ...field, value: item }));
  if (step <= 0) throw new Error(`The step of ${field.name} must be above 0.`);
  return {
    count: Math.ceil((stop - start) / step),
    valueAt: (round) => numberValue('int', start + round * step),
  };
}

const foreach = defineAction({
  name: 'foreach',
  description: 'Runs actions once for each value of a variable.',
  parameters: {
    actions: {
      type: 'actions',
      required: true,
      description: 'The actions, as in { [seek, start="$(n)", flags=flush] }.',
    },
  },
  otherFields:
    'The variable and its values: n=[0, 10] or n=[0, 10, 2] counts up to 10 but leaves it out, and `n=<a, b>` lists them.',
  async run({ actions }, context) {
    const [variable, second] = context.otherFields;
    if (second)
      throw new Error(
        `foreach takes one variable, but has ${variable?.name} and ${second.name}. Nest two of them.`,
      );
    if (!variable) return context.runAll(actions);
    const rounds = roundsOf(variable);
    if (rounds.count <= 0) throw new Error(`${variable.name} has no values, so the actions would never run.`);
    for (let round = 0; round < rounds.count; round++) {
      context.scenario.variables.set(variable.name, rounds.valueAt(round));
      await context.runAll(actions, rounds.count, round);
    }
  },
});

const setVariables = defineAction({
  name: 'set-vars',
  description: 'Gives names to values, which later actions use as $(name).',
  otherFields: 'Each name=value defines $(name).',
  run: (_, { scenario, action }) => scenario.variables.setAll(action),
});

const checkpoint = defineAction({
  name: 'checkpoint',
  description: 'Writes a CHECKPOINT line to every log, to show what came before an action and what after.',
  parameters: { text: { type: 'value', description: 'A label for it.' } },
  // gst-validate leaves out a label that reads as a number, and stored logs show that.
  run: ({ text }, context) => context.checkpoint(text && isString(text.value) ? asText(text) : undefined),
});

export const controlActions = [foreach, setVariables, checkpoint];
