// The windows and the keyboard of a GTK 3 program. All of this must run on the thread of its main loop.
import { declare, type Pointer } from '../../gst/declare.js';
import { c } from '../../gst/functions.js';
import { listItems } from '../../gst/lists.js';
import { readInt, Slot, writeBytes } from '../../gst/memory.js';
import { tap } from '../../gst/tap/queue.js';
import { suggestName } from '../../support/nearest-name.js';

// The program has loaded GTK itself.
const native = declare('tap', {
  g_list_free: ['void', 'pointer'],
  g_type_check_instance_is_a: ['boolean', 'pointer', 'pointer'],
  gdk_display_get_default_seat: ['pointer', 'pointer'],
  gdk_event_free: ['void', 'pointer'],
  gdk_event_new: ['pointer', 'int'],
  gdk_event_put: ['void', 'pointer'],
  gdk_event_set_device: ['void', 'pointer', 'pointer'],
  gdk_keymap_get_entries_for_keyval: ['boolean', 'pointer', 'uint', 'pointer', 'pointer'],
  gdk_keymap_get_for_display: ['pointer', 'pointer'],
  gdk_keyval_to_unicode: ['uint', 'uint'],
  gdk_keyval_to_upper: ['uint', 'uint'],
  gdk_seat_get_keyboard: ['pointer?', 'pointer'],
  gdk_unicode_to_keyval: ['uint', 'uint'],
  gtk_accelerator_parse: ['void', 'string', 'pointer', 'pointer'],
  gtk_buildable_get_name: ['string?', 'pointer'],
  gtk_container_get_children: ['pointer?', 'pointer'],
  gtk_container_get_type: ['pointer'],
  gtk_get_major_version: ['uint'],
  gtk_widget_get_can_focus: ['boolean', 'pointer'],
  gtk_widget_get_display: ['pointer', 'pointer'],
  gtk_widget_get_mapped: ['boolean', 'pointer'],
  gtk_widget_get_name: ['string', 'pointer'],
  gtk_widget_get_toplevel: ['pointer', 'pointer'],
  gtk_widget_get_window: ['pointer', 'pointer'],
  gtk_widget_grab_focus: ['void', 'pointer'],
  gtk_widget_is_focus: ['boolean', 'pointer'],
  gtk_window_get_window_type: ['int', 'pointer'],
  gtk_window_list_toplevels: ['pointer?'],
});

// GTK 3's ABI is final. The tests read each of these back in a real program.
const eventTypes = { press: 8, release: 9 } as const;
const keyEvent = {
  window: 8,
  sendEvent: 16,
  state: 24,
  keyval: 28,
  length: 32,
  string: 40,
  keycode: 48,
  size: 52,
};
const keymapKey = { keycode: 0, level: 8 };
const [shiftMask, toplevelType] = [1, 0];
const controlKeys: Readonly<Record<string, number>> = { '\n': 0xff0d, '\r': 0xff0d, '\t': 0xff09 };

export interface Key {
  readonly keyval: number;
  readonly modifiers: number;
}

export function requireGtk3(): void {
  const version = tap.vf_symbol('gtk_get_major_version') ? native.gtk_get_major_version() : undefined;
  if (version !== 3)
    throw new Error(
      `This needs a program with GTK 3, and this one has ${version ? `GTK ${version}` : 'not loaded GTK'}.`,
    );
}

/** Frees the list. */
function takeList(list: Pointer | null): Pointer[] {
  const items = listItems(list);
  native.g_list_free(list);
  return items;
}

/** Oldest first, without menus and tooltips. */
export function shownWindows(): Pointer[] {
  return takeList(native.gtk_window_list_toplevels())
    .filter(
      (window) =>
        native.gtk_widget_get_mapped(window) && native.gtk_window_get_window_type(window) === toplevelType,
    )
    .reverse();
}

function withDescendants(widget: Pointer): Pointer[] {
  const isContainer = native.g_type_check_instance_is_a(widget, native.gtk_container_get_type());
  return [
    widget,
    ...takeList(isContainer ? native.gtk_container_get_children(widget) : null).flatMap(withDescendants),
  ];
}

const namesOf = (widget: Pointer): string[] =>
  [native.gtk_buildable_get_name(widget) ?? [], native.gtk_widget_get_name(widget)].flat();

/** Each part of `path`, between slashes, names a widget somewhere inside the one before. */
export function findWidget(windows: readonly Pointer[], path: string): Pointer {
  let found = windows;
  for (const name of path.split('/')) {
    const candidates = found.flatMap(withDescendants);
    found = candidates.filter((widget) => namesOf(widget).includes(name));
    if (found.length === 0)
      throw new Error(
        `The program shows no widget "${name}". ${suggestName(name, [...new Set(candidates.flatMap(namesOf))])}`,
      );
  }
  return found[0]!;
}

/** GTK gives keys to the widget with the focus, whichever window of a toplevel they were sent to. */
export async function focus(widget: Pointer): Promise<void> {
  if (native.gtk_widget_get_can_focus(widget) && !native.gtk_widget_is_focus(widget))
    await native.gtk_widget_grab_focus.async(widget);
}

export function parseKey(accelerator: string): Key {
  const [key, modifiers] = [new Slot(), new Slot()];
  native.gtk_accelerator_parse(accelerator, key, modifiers);
  if (key.int === 0)
    throw new Error(`GTK knows no key "${accelerator}". Write it as in "space", "F11" or "<Control>q".`);
  return {
    keyval: modifiers.int & shiftMask ? native.gdk_keyval_to_upper(key.int) : key.int,
    modifiers: modifiers.int,
  };
}

export function keyOfCharacter(character: string): Key {
  return {
    keyval: controlKeys[character] ?? native.gdk_unicode_to_keyval(character.codePointAt(0)!),
    modifiers: 0,
  };
}

/** Shortcuts go by the key's code. One that this keyboard does not have gets 0, and can still be typed. */
function lookUp(display: Pointer, keyval: number): { keycode: number; needsShift: boolean } {
  const [entries, count] = [new Slot(), new Slot()];
  if (
    !native.gdk_keymap_get_entries_for_keyval(
      native.gdk_keymap_get_for_display(display),
      keyval,
      entries,
      count,
    )
  )
    return { keycode: 0, needsShift: false };
  const found = {
    keycode: readInt(entries.value, keymapKey.keycode),
    needsShift: readInt(entries.value, keymapKey.level) === 1,
  };
  c.g_free(entries.value);
  return found;
}

/** Queues the event for the window around `widget`. */
export async function putKey(
  widget: Pointer,
  { keyval, modifiers }: Key,
  type: keyof typeof eventTypes,
): Promise<void> {
  const display = native.gtk_widget_get_display(widget);
  const window = native.gtk_widget_get_window(native.gtk_widget_get_toplevel(widget));
  const { keycode, needsShift } = lookUp(display, keyval);
  const codePoint = native.gdk_keyval_to_unicode(keyval);
  const text = codePoint ? String.fromCodePoint(codePoint) : '';
  const fields = Buffer.alloc(keyEvent.size);
  fields.writeInt32LE(eventTypes[type]);
  // The event owns these two.
  fields.writeBigUInt64LE(c.g_object_ref(window), keyEvent.window);
  fields.writeBigUInt64LE(c.g_strdup(text), keyEvent.string);
  fields.writeInt32LE(Buffer.byteLength(text), keyEvent.length);
  fields.writeInt8(1, keyEvent.sendEvent);
  fields.writeInt32LE(modifiers | (needsShift ? shiftMask : 0), keyEvent.state);
  fields.writeUInt32LE(keyval, keyEvent.keyval);
  fields.writeUInt16LE(keycode, keyEvent.keycode);
  const event = native.gdk_event_new(eventTypes[type]);
  writeBytes(event, fields);
  await native.gdk_event_set_device.async(
    event,
    native.gdk_seat_get_keyboard(native.gdk_display_get_default_seat(display)),
  );
  await native.gdk_event_put.async(event);
  await native.gdk_event_free.async(event);
}
