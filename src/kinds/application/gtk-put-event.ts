import { setTimeout as pause } from 'node:timers/promises';
import { declare } from '../../gst/declare.js';
import { currentProcess } from '../../host/test-process.js';
import { defineAction } from '../../scenario/define-action.js';
import { ScenarioEnded } from '../../scenario/inbox.js';
import { findWidget, focus, keyOfCharacter, parseKey, putKey, requireGtk3, shownWindows } from './gtk.js';
import { ProgramScenario } from './program-scenario.js';

const native = declare('tap', { vf_hold_main_loop: ['void', 'uint', 'int'] });

/** Just below that of GDK's events, so that all which are queued come first, and redrawing cannot starve it. */
const priority = 1;

/** Runs `work` on the thread of the program's main loop. */
function onMainLoop<T>(work: () => T | Promise<T>): Promise<T> {
  const process = currentProcess();
  return new Promise((resolve, reject) => {
    const receiver = process.addReceiver(() => {
      process.removeReceiver(receiver);
      return Promise.resolve().then(work).then(resolve, reject);
    });
    native.vf_hold_main_loop(receiver, priority);
  });
}

export const gtkPutEvent = defineAction({
  name: 'gtk-put-event',
  description:
    'Presses keys in a GTK 3 application, and waits until it has handled them. It first waits for a window.',
  parameters: {
    keys: {
      type: 'string',
      description: 'One key, written as a GTK accelerator: `space`, `F11` or `<Control>q`.',
    },
    string: { type: 'string', description: 'Text to type, a key for each character.' },
    type: {
      type: ['key-press', 'key-release', 'key_press', 'key_release'],
      description: 'Which half of a keystroke to send. By default the press.',
    },
    'widget-name': {
      type: 'string',
      description:
        'The widget that gets the focus and the keys, by its name or GtkBuilder id; `outer/inner` picks among several. By default, the focus of the first window.',
    },
  },
  verify: (has) =>
    has('keys') === has('string') ? 'needs either keys or string. Give one of them.' : undefined,
  async run({ keys, string = '', type, 'widget-name': name }, { scenario, action }) {
    const { inbox } = scenario;
    requireGtk3();
    const main = scenario.family.values().next().value;
    if (main instanceof ProgramScenario) main.letProgramStart();
    const put = async (): Promise<boolean> => {
      const windows = shownWindows();
      if (!windows[0]) return false;
      const widget = name === undefined ? windows[0] : findWidget(windows, name);
      const strokes = keys === undefined ? [...string].map(keyOfCharacter) : [parseKey(keys)];
      await focus(widget);
      for (const key of strokes) await putKey(widget, key, type?.endsWith('release') ? 'release' : 'press');
      return true;
    };
    scenario.setActivity(
      "waiting for the program to run GTK's main loop and show a window, for gtk-put-event",
      action.location,
    );
    // GTK has no event for "a first window is shown".
    while (!(await inbox.besides(onMainLoop(put)))) await inbox.besides(pause(10));
    scenario.setActivity('waiting for the program to handle the keys of gtk-put-event', action.location);
    // The key may be the one that ends the program.
    await inbox
      .besides(Promise.race([onMainLoop(() => {}), currentProcess().ended]))
      .catch((error: unknown) => {
        if (!(error instanceof ScenarioEnded)) throw error;
      });
  },
});
