// The names under which the system's loader is asked for a library.

const frameworks = [
  '/opt/homebrew/lib',
  '/usr/local/lib',
  '/Library/Frameworks/GStreamer.framework/Libraries',
];

/** `system` is as `uname` prints it. Where it is not known yet, the names for every system are given. */
function candidates(names: { linux: string[]; apple: string[] }, system: string | undefined): string[] {
  const folder = process.env.VALIDATEFLOW_GSTREAMER_DIR;
  const within = (usual: readonly string[]) => (file: string) =>
    folder ? [`${folder}/${file}`] : [file, ...usual.map((prefix) => `${prefix}/${file}`)];
  return [
    ...(system === 'Darwin' ? [] : names.linux.flatMap(within([]))),
    ...(system === 'Darwin' || system === undefined ? names.apple.flatMap(within(frameworks)) : []),
  ];
}

/** `name` is `gstreamer` for libgstreamer-1.0, `ges` for libges-1.0, and so on. */
export function libraryFiles(name: string, system?: string): string[] {
  const base = `lib${name}-${['gio', 'gmodule'].includes(name) ? '2.0' : '1.0'}`;
  return candidates({ linux: [`${base}.so.0`], apple: [`${base}.0.dylib`] }, system);
}

/** A GStreamer beside the system's gets only its own OpenSSL: its plugins would otherwise find the wrong one loaded. */
export function openSslFiles(system?: string): string[] {
  return candidates({ linux: ['libcrypto.so.3', 'libcrypto.so.1.1'], apple: ['libcrypto.3.dylib'] }, system);
}
