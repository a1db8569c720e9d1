import { describe, expect, test } from 'vitest';
import { buffers, expectFailure, paused, play, playWell } from './play.js';

const whilePaused = (...actions) => ({ ...paused, actions: ['pause', ...actions, 'stop'] });

test('run-command passes arguments and variables, with no shell', async () => {
  const script = "require('fs').writeFileSync('out', process.argv[1] + process.env.WORD)";
  const { project } = await playWell(
    whilePaused(`run-command, argv={node, -e, "${script}", "$HOME; *"}, env=[vars, WORD=" hello"]`),
  );
  expect(project.read('out')).toBe('$HOME; * hello');
});

test('run-command fails with its command', async () => {
  await expectFailure(whilePaused('run-command, argv={node, -e, "process.exit(3)"}'), /node exited with 3/);
  await expectFailure(whilePaused('run-command, argv={no-such-program}'), /could not be started/);
});

test('dot-pipeline writes the graph', async () => {
  const { project } = await playWell({
    ...whilePaused('dot-pipeline, name=now'),
    env: { GST_DEBUG_DUMP_DOT_DIR: 'graphs' },
  });
  expect(project.read('graphs/validate.action.now.dot')).toMatch(/digraph[^]*GstVideoTestSrc/);
});

test("set-debug-threshold turns on GStreamer's log", async () => {
  const { test: result } = await playWell(whilePaused('set-debug-threshold, debug-threshold="basesink:5"'));
  expect(result.output).toMatch(/DEBUG.*basesink/);
});

describe('custom actions', () => {
  const module = `
    import { defineAction } from 'validateflow';
    export default defineAction({
      name: 'skip-to',
      description: 'Seeks, and says where it is.',
      parameters: { time: { type: 'time', required: true, description: 'Where.' }, colour: { type: ['red', 'blue'], description: 'The pattern.' } },
      async run({ time, colour }, context): Promise<void> {
        if (time > 10n ** 10n) throw new Error('That is too far.');
        await context.element('src').set('pattern', colour ?? 'black');
        await context.run(\`seek, start=(guint64)\${time}, flags=flush\`);
        context.setVariable('pattern', String(await context.element('src').get('pattern')));
        await context.checkpoint(\`at \${await context.pipeline.position()}\`);
      },
    });`;
  const custom = (...actions) => ({
    ...whilePaused(...actions),
    flows: [buffers],
    files: { 'mine.ts': module },
    args: ['--require', 'mine.ts'],
  });

  test('one in TypeScript drives the pipeline', async () => {
    const { times, matching } = await playWell(
      custom('skip-to, time=2.0, colour=red', 'checkpoint, text="$(pattern)"'),
    );
    expect(times).toEqual([0, 2]);
    expect(matching(/^CHECKPOINT: (.*)/)).toEqual(['at 2000000000', 'red']);
  });

  test('what it throws fails the test at its line', async () => {
    const { test: result } = await expectFailure(custom('skip-to, time=20.0'), /That is too far/);
    expect(result.issues[0].location.line).toBe(8);
  });

  test('its parameters are checked like those of any action', async () => {
    expect((await play(custom('skip-to, time=1.0, colour=green'))).said).toContain('Use one of: red, blue');
    expect((await play(custom('skip-to'))).said).toContain('needs the parameter "time"');
  });

  test.for([
    ["module.exports = { name: 'seek', description: '', run() {} };", /"seek", which exists already/],
    ['module.exports = {};', /exports no action/],
    ["throw new Error('broken');", /cannot load .*mine.cjs: broken/],
  ])('a module with %s is refused', async ([content, words]) => {
    const { said, test: result } = await play({
      ...whilePaused(),
      files: { 'mine.cjs': content },
      args: ['--require', 'mine.cjs'],
    });
    expect(said).toMatch(words);
    expect(result.outcome).toBe('error');
  });
});

test('gtk-put-event is refused in a test of a launch line', async () => {
  const { said, code } = await play(whilePaused('gtk-put-event'));
  expect(said).toContain('"gtk-put-event" is only for tests of application');
  expect(code).toBe(18);
});

test('run-command runs in its working-directory', async () => {
  const script = "require('fs').writeFileSync('out', 'here')";
  const parts = whilePaused(`run-command, argv={node, -e, "${script}"}, working-directory=inner`);
  const { project } = await playWell({ ...parts, files: { 'inner/keep': '' } });
  expect(project.read('inner/out')).toBe('here');
});

test('an optional run-command may fail, and says so', async () => {
  const { said } = await playWell(
    whilePaused('run-command, argv={node, -e, "process.exit(3)"}, optional=true'),
  );
  expect(said).toMatch(/execution-issue.*exited with 3/);
});

test('dot-pipeline writes to its dot-dir', async () => {
  const { project } = await playWell({
    ...whilePaused('dot-pipeline, name=now, dot-dir=inner'),
    env: { GST_DEBUG_DUMP_DOT_DIR: 'graphs' },
  });
  expect(project.read('graphs/inner/validate.action.now.dot')).toContain('digraph');
});
