// What to install when GStreamer or one of its elements is missing.
import { readFileSync } from 'node:fs';
import { isOnAnotherHost } from '../host/test-process.js';

export type Platform = 'Debian' | 'Fedora' | 'Homebrew' | 'Windows';

export const installCommands: Readonly<Record<Platform, string>> = {
  Debian: 'sudo apt-get install libgstreamer1.0-0 gstreamer1.0-plugins-base gstreamer1.0-plugins-good',
  Fedora: 'sudo dnf install gstreamer1 gstreamer1-plugins-base gstreamer1-plugins-good',
  Homebrew: 'brew install gstreamer',
  Windows: 'winget install gstreamerproject.gstreamer',
};

export interface PluginSet {
  /** GStreamer's own name for it. */
  readonly module: string;
  readonly Debian: string;
  readonly Fedora: string;
  /** An element that every build of the set has. */
  readonly sample: string;
  /** Well-known elements, where a final `*` stands for any ending. */
  readonly elements: string;
}

export const pluginSets: readonly PluginSet[] = [
  {
    module: 'gst-plugins-base',
    Debian: 'gstreamer1.0-plugins-base',
    Fedora: 'gstreamer1-plugins-base',
    sample: 'videotestsrc',
    elements: `adder appsink appsrc audioconvert audiointerleave audiomixer audiorate audioresample
      audiotestsrc compositor decodebin decodebin3 encodebin encodebin2 giosink giosrc oggdemux oggmux opusdec
      opusenc overlaycomposition parsebin playbin playbin3 playsink rawaudioparse rawvideoparse
      streamsynchronizer subparse tcpclient* tcpserver* theora* uridecodebin uridecodebin3 urisourcebin
      videoconvert videoconvertscale videorate videoscale videotestsrc volume vorbis*`,
  },
  {
    module: 'gst-plugins-base, with Pango and X11',
    Debian: 'gstreamer1.0-x',
    Fedora: 'gstreamer1-plugins-base',
    sample: 'textoverlay',
    elements: 'clockoverlay textoverlay textrender timeoverlay ximagesink xvimagesink',
  },
  {
    module: 'gst-plugins-good',
    Debian: 'gstreamer1.0-plugins-good',
    Fedora: 'gstreamer1-plugins-good',
    sample: 'matroskamux',
    elements: `aacparse ac3parse alawdec alawenc alpha aspectratiocrop audioamplify audioecho audiopanorama
      autoaudio* autovideosink autovideosrc avidemux avimux capssetter deinterlace deinterleave equalizer-*
      flac* flvdemux flvmux id3demux imagefreeze interleave jpegdec jpegenc lamemp3enc level matroska* mp4mux
      mpegaudioparse mpg123audiodec mulaw* multifile* multipart* pngdec pngenc pulsesink pulsesrc qtdemux qtmux
      rtpbin rtpjitterbuffer rtpL16* rtpL24* rtph264* rtph265* rtpjpeg* rtpmp4* rtpopus* rtppcm* rtpptdemux
      rtpsession rtpvp8* rtpvp9* rtpvraw* rtspsrc scaletempo souphttpsrc spectrum splitmux* taginject udpsink
      udpsrc v4l2sink v4l2src videobalance videobox videocrop videoflip videomixer vp8dec vp8enc vp9dec vp9enc
      wavenc wavparse webmmux y4menc`,
  },
  {
    module: 'gst-plugins-bad',
    Debian: 'gstreamer1.0-plugins-bad',
    Fedora: 'gstreamer1-plugins-bad-free',
    sample: 'h264parse',
    elements: `audiobuffersplit av1parse checksumsink dashdemux errorignore fakeaudiosink fakevideosink
      fpsdisplaysink h264parse h265parse hlsdemux hlssink* interaudio* interlace intervideo* ivfparse jpegparse
      mpegpsdemux mpegtsmux mpegvideoparse mxfdemux mxfmux netsim opusparse pngparse proxysink proxysrc testsrcbin
      timecodestamper tsdemux tsparse videocodectestsink vp9parse watchdog y4mdec`,
  },
  {
    module: 'gst-plugins-bad, with its codecs and protocols',
    Debian: 'gstreamer1.0-plugins-bad',
    Fedora: 'gstreamer1-plugins-bad-free-extras or, from RPM Fusion, gstreamer1-plugins-bad-freeworld',
    sample: 'x265enc',
    elements: 'av1dec av1enc faad openh264* rtmpsink rtmpsrc srtsink srtsrc voaacenc webrtcbin x265enc',
  },
  {
    module: 'gst-plugins-ugly',
    Debian: 'gstreamer1.0-plugins-ugly',
    Fedora: 'gstreamer1-plugins-ugly, from RPM Fusion',
    sample: 'asfdemux',
    elements: 'a52dec asfdemux dvdreadsrc mpeg2dec rmdemux x264enc',
  },
  {
    module: 'gst-libav',
    Debian: 'gstreamer1.0-libav',
    Fedora: 'gstreamer1-plugin-libav',
    sample: 'avdec_h264',
    elements: 'avdec_* avdeinterlace avdemux_* avenc_* avmux_*',
  },
  {
    module: 'gst-plugins-base, with OpenGL',
    Debian: 'gstreamer1.0-gl',
    Fedora: 'gstreamer1-plugins-base',
    sample: 'glupload',
    elements: 'glcolor* gldownload glimagesink glshader gltestsrc glupload glvideo*',
  },
  {
    module: 'gst-plugins-base, with ALSA',
    Debian: 'gstreamer1.0-alsa',
    Fedora: 'gstreamer1-plugins-base',
    sample: 'alsasink',
    elements: 'alsasink alsasrc',
  },
];

/** The family of a Linux distribution, from the text of its os-release file. */
export function distributionOf(osRelease: string): Platform | undefined {
  const ids = osRelease.match(/^ID(_LIKE)?=.*/gm)?.join(' ') ?? '';
  if (/\b(debian|ubuntu)\b/.test(ids)) return 'Debian';
  return /\b(fedora|rhel)\b/.test(ids) ? 'Fedora' : undefined;
}

/** `elsewhere` is a GStreamer that is not this system's, so that no package manager here can add to it. */
type Place = Platform | 'elsewhere' | undefined;

export function currentPlatform(): Place {
  if (process.env.VALIDATEFLOW_GSTREAMER_DIR || isOnAnotherHost()) return 'elsewhere';
  if (process.platform === 'darwin') return 'Homebrew';
  if (process.platform === 'win32') return 'Windows';
  try {
    return distributionOf(readFileSync('/etc/os-release', 'utf8'));
  } catch {
    return undefined;
  }
}

/** How to install GStreamer here; on an unknown system, on each known one. */
export function installHint(platform: Place = currentPlatform()): string {
  const folder = process.env.VALIDATEFLOW_GSTREAMER_DIR;
  if (platform === 'elsewhere' && folder)
    return `VALIDATEFLOW_GSTREAMER_DIR names ${folder}. Install it there, or name the folder that holds its libraries.`;
  if (platform === 'elsewhere') return 'Install it where the host runs.';
  if (platform) return `Install it with: ${installCommands[platform]}`;
  const commands = Object.entries(installCommands).map(([name, command]) => `  ${name}: ${command}`);
  return ["Install it with your system's package manager, as in:", ...commands].join('\n');
}

/** A sentence on where to get a plugin set. */
export function pluginSetHint(set: PluginSet, platform: Place = currentPlatform()): string {
  if (platform === 'Debian') return `It is in the package ${set.Debian}: sudo apt-get install ${set.Debian}`;
  if (platform === 'Fedora') return `It is in the package ${set.Fedora}. Install that with dnf.`;
  if (platform === 'Homebrew') return `It is in ${set.module}, a part of: ${installCommands.Homebrew}`;
  if (platform === 'Windows') return `It is in ${set.module}. Choose "Complete" in GStreamer's installer.`;
  if (platform === 'elsewhere') return `It is in ${set.module}. Add that to the GStreamer in use.`;
  return `It is in ${set.module}. Install your system's package of that.`;
}

/** A sentence that names the package with this element, if the element is a well-known one. */
export function packageHint(elementName: string, platform: Place = currentPlatform()): string | undefined {
  const names = (pattern: string): boolean =>
    pattern.endsWith('*') ? elementName.startsWith(pattern.slice(0, -1)) : elementName === pattern;
  const set = pluginSets.find(({ elements }) => elements.split(/\s+/).some(names));
  return set && pluginSetHint(set, platform);
}
