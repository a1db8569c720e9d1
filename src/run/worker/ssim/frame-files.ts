// The files of `validatessim`. Each is named after its stream time: `0-00-01.200000000.png`, or for a raw frame
// `0-00-01.200000000.320x240.I420`.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { brightnessOf, type Brightness } from '../../../content/gaussian-ssim.js';
import { decodePng } from '../../../content/png.js';
import { namesIn } from '../../../expectations/temporary-files.js';
import { formatTime } from '../../../flow/time.js';
import { Sample } from '../../../gst/sample.js';
import { VideoInfo } from '../../../gst/video/video-info.js';

export interface FrameFile {
  readonly file: string;
  /** In nanoseconds. */
  readonly time: number;
}

/** `repeat` counts the earlier frames with this time. `raw` is unset for a PNG file. */
export function frameFileName(time: number, repeat: number, raw: VideoInfo | undefined): string {
  const stem = formatTime(time).replaceAll(':', '-') + (repeat > 0 ? `-${repeat - 1}` : '');
  return raw ? `${stem}.${raw.width}x${raw.height}.${raw.format}` : `${stem}.png`;
}

/** In the order of their times. A folder may hold the frames in several formats: `format` is preferred. */
export function frameFilesIn(folder: string, format: string = 'png'): FrameFile[] {
  const all = namesIn(folder).flatMap((name) => {
    const parts = /^(\d+)-(\d\d)-(\d\d)\.(\d{9})/.exec(name)?.slice(1).map(Number);
    if (!parts) return [];
    const [hours, minutes, seconds, rest] = parts as [number, number, number, number];
    return { file: path.join(folder, name), time: (hours * 3600 + minutes * 60 + seconds) * 1e9 + rest };
  });
  const preferred = all.filter(({ file }) => file.endsWith(`.${format}`));
  return (preferred.length > 0 ? preferred : all).sort(
    (a, b) => a.time - b.time || a.file.length - b.file.length,
  );
}

export async function readBrightness(file: string): Promise<Brightness> {
  if (file.endsWith('.png')) return brightnessOf(await decodePng(readFileSync(file)));
  const [, width, height, format] = /\.(\d+)x(\d+)\.(\w+)$/.exec(file) ?? [];
  if (!format) throw new Error('its name ends neither in .png nor as in .320x240.I420');
  const fields = { format: `(string)${format}`, width: `(int)${width}`, height: `(int)${height}` };
  const info = new VideoInfo({ name: 'video/x-raw', fields: Object.entries(fields) });
  const planar = info.inFormat('I420');
  const sample = Sample.create(readFileSync(file), {});
  try {
    const { stride } = planar;
    const [bytes, columns] = [sample.converted(info, planar), info.width];
    const values = new Float64Array(columns * info.height).map(
      (_, at) => bytes[Math.floor(at / columns) * stride + (at % columns)]!,
    );
    return { width: columns, height: info.height, values };
  } finally {
    sample.free();
  }
}
