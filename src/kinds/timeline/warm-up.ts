// The launcher uses this too, so it imports only a type.
import type { WarmUp } from '../../gst/start-settings.js';

/**
 * Most of the time in `ges_init` goes to finding the formats of projects, for which libges may start Python. Asking
 * for the default format does just that part. The rest cannot be shared: it opens a bus, whose socket forks would share.
 */
export const timelineWarmUp: WarmUp = { library: 'ges', call: 'ges_formatter_get_default' };
