// The launcher uses this too, so it imports only a type.
import type { WarmUp } from '../../gst/start-settings.js';

/**
 * libges runs Python for one format of projects, OpenTimelineIO. It imports all the bindings of `gi` before it finds out
 * whether that package is there. Where it is not, this lets the attempt fail at its first line, with the same result.
 */
const hideBindings = `import sys
try:
    import opentimelineio
except Exception:
    sys.modules.setdefault('gi', None)`;

/** Plugins that are written in Python need them. */
const showBindings = `if sys.modules.get('gi', True) is None: del sys.modules['gi']`;

/**
 * At each cut, a timeline frees its frames and starts new threads that allocate others. So glibc is told to keep one
 * heap, in huge pages. That changes what uninitialised padding holds, which is why other kinds of test do without.
 * In a timeline, padding differs from run to run in any case.
 */
const heapSettings = [
  'hugetlb=1',
  'arena_max=1',
  `mmap_threshold=${32 << 20}`,
  `trim_threshold=${256 << 20}`,
];

/**
 * Most of the time in `ges_init` goes to finding the formats of projects. Asking for the default format does just that
 * part. The rest cannot be shared: it opens a bus, whose socket forks would share.
 */
export const timelineWarmUp: WarmUp = {
  library: 'ges',
  calls: [
    'Py_Initialize',
    'PyGILState_Ensure',
    `PyRun_SimpleString ${hideBindings}`,
    'ges_formatter_get_default',
    `PyRun_SimpleString ${showBindings}`,
    'PyEval_SaveThread',
  ],
  environment: { GLIBC_TUNABLES: heapSettings.map((setting) => `glibc.malloc.${setting}`).join(':') },
};
