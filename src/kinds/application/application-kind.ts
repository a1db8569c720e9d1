// A program of the user's, as it is. The tap comes into it through its environment.
import { InputError } from '../../support/input-error.js';
import { unprotect } from '../../syntax/protected-text.js';
import { wordOf } from '../arguments.js';
import type { TestKind } from '../kind.js';
import { Application } from './application.js';
import { gtkPutEvent } from './gtk-put-event.js';

export const applicationKind: TestKind<{ args: string[] }, void> = {
  tool: 'application',
  startsOwnProcess: true,
  actions: [gtkPutEvent],
  read({ args, location }) {
    const words = args.map((item) => unprotect(wordOf(item)));
    if (words[0]) return { setup: { args: words } };
    throw new InputError(
      'This test names no program. Give it and its arguments, as in: args={ python3, "$(test_dir)/player.py" }',
      location,
    );
  },
  run: ({ args }, test) => new Application(args, test).run(),
};
