import { runProgram } from '../../host/program.js';
import { asStructure, asText } from '../../syntax/field-values.js';
import { defineAction } from '../define-action.js';

/** They configure this test, and must not reach a gst-validate that the command starts. */
const withoutOwnVariables = { GST_VALIDATE_SCENARIO: undefined, GST_VALIDATE_CONFIG: undefined };

export const runCommand = defineAction({
  name: 'run-command',
  description: 'Runs a program, without a shell, and waits for it. It must exit with 0.',
  parameters: {
    argv: {
      type: 'strings',
      required: true,
      description: 'The program and its arguments, as in { cp, a, b }.',
    },
    env: {
      type: 'value',
      description: 'Added to the environment that it inherits, as in [vars, NAME=value].',
    },
    'working-directory': { type: 'string', description: 'The folder that it runs in.' },
    'no-pipe': { type: 'boolean', description: 'Has no effect: the output always goes to that of the test.' },
  },
  async run({ argv: [program = '', ...args], env, 'working-directory': cwd }, context) {
    const { scenario, isOptional } = context;
    const added = env ? asStructure(env).fields.map((field) => [field.name, asText(field)] as const) : [];
    const variables = { ...process.env, ...withoutOwnVariables, ...Object.fromEntries(added) };
    const child = runProgram({ args: [program, ...args], variables, folder: cwd });
    let hasEnded = false;
    // What it left running in the background stays until the whole test is over.
    scenario.atEnd(() => hasEnded || child.kill());
    const { death, refusal, hostFailure } = await child.ended;
    hasEnded = true;
    const unstarted = refusal?.cause ?? hostFailure;
    const failure = unstarted
      ? `could not be started (${unstarted}). Check its name and the PATH${cwd === undefined ? '' : `, and that ${cwd} exists`}`
      : death?.replace('signal', 'was ended by').replace('exit code', 'exited with');
    if (!failure || (death === 'signal SIGKILL' && scenario.inbox.isClosed)) return;
    const details = `The command ${program} ${failure}.`;
    if (!isOptional) throw new Error(details);
    context.report('scenario::execution-issue', details);
  },
});
