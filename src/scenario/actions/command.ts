import { asStructure, asText } from '../../syntax/field-values.js';
import { defineAction } from '../define-action.js';

/** They configure this test, and must not reach a gst-validate that the command starts. */
const ownVariables = ['GST_VALIDATE_SCENARIO', 'GST_VALIDATE_CONFIG'];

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
    const inherited = Object.entries(process.env).filter(([name]) => !ownVariables.includes(name));
    const added = env ? asStructure(env).fields.map((field) => [field.name, asText(field)] as const) : [];
    const child = process.getBuiltinModule('node:child_process').spawn(program, args, {
      env: Object.fromEntries([...inherited, ...added]),
      cwd,
      stdio: ['ignore', 'inherit', 'inherit'],
    });
    scenario.atEnd(() => child.kill('SIGKILL'));
    const failure = await new Promise<string | false>((resolve) => {
      child.on('error', ({ message }) =>
        resolve(
          `could not be started (${message}). Check its name and the PATH${cwd === undefined ? '' : `, and that ${cwd} exists`}`,
        ),
      );
      child.on('exit', (code, signal) =>
        resolve(code !== 0 && (signal ? `was ended by ${signal}` : `exited with ${code}`)),
      );
    });
    if (!failure || (child.killed && scenario.inbox.isClosed)) return;
    const details = `The command ${program} ${failure}.`;
    if (!isOptional) throw new Error(details);
    context.report('scenario::execution-issue', details);
  },
});
