// GLib's log. It arrives in order with the data.
import { recordText, recordValue } from '../../host/records.js';
import { currentProcess } from '../../host/test-process.js';
import { constants } from '../layouts.js';
import { tap } from './queue.js';

/** Takes over GLib's warnings and criticals for the whole process. */
export function watchLog(handle: (level: 'critical' | 'warning', text: string) => void): void {
  const receiver = currentProcess().addReceiver((batch, at) => {
    const isCritical = Number(recordValue(batch, at)) & constants.G_LOG_LEVEL_CRITICAL;
    handle(isCritical ? 'critical' : 'warning', recordText(batch, at));
  });
  tap.vf_watch_log(receiver);
}
