// Runs the real command in a real terminal, on a tmux server of its own.
import { execFileSync } from 'node:child_process';
import { expect, onTestFinished, vi } from 'vitest';
import { shellWord } from '../../src/support/display-path.js';
import { command } from '../support/project.js';

export function inTerminal(project, args, env = {}) {
  const tmux = (...words) =>
    execFileSync('tmux', ['-S', project.path('tmux'), '-f', '/dev/null', ...words], {
      cwd: project.dir,
      env: project.environment(env),
      encoding: 'utf8',
    });
  const line = [process.execPath, command, ...args].map(shellWord).join(' ');
  // The shell outlives the command, also a Ctrl-C, to show its exit code.
  tmux(
    'new-session',
    '-d',
    '-x',
    '200',
    '-y',
    '200',
    'sh',
    '-c',
    `trap : INT; ${line}; echo "exit $?"; read _`,
  );
  onTestFinished(() => void tmux('kill-server'));
  const screen = (...options) => tmux('capture-pane', '-p', '-J', ...options).trimEnd();
  return {
    screen,
    type: (...keys) => tmux('send-keys', ...keys),
    shows: (pattern) => vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 120_000 }),
  };
}
