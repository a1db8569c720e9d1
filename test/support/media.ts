// Small media files, made with FFmpeg and read with ffprobe, so that GStreamer is not its own witness.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { command, start } from './project.js';

export const picture = (seconds = 1) => `-f lavfi -i testsrc2=size=96x64:rate=10:duration=${seconds}`;
export const sound = (seconds = 1) => `-f lavfi -i sine=sample_rate=48000:duration=${seconds}`;
export const film = (seconds = 1) =>
  `${picture(seconds)} ${sound(seconds)} -c:v libx264 -g 5 -pix_fmt yuv420p`;

/** `options` are FFmpeg's inputs and codecs. The file's name chooses the container. */
export function makeMedia(project, name, options = film()) {
  project.write(name, '');
  const exact = '-threads 1 -fflags +bitexact -flags +bitexact';
  execFileSync('ffmpeg', [...`-v error -y ${options} ${exact}`.split(' '), `file:${project.path(name)}`]);
  return project.read(name, null);
}

export function probe(project, name, entries = 'format=format_name,duration:stream=codec_name,width,height') {
  const args = ['-v', 'quiet', '-of', 'json', '-show_entries', entries, project.path(name)];
  return JSON.parse(execFileSync('ffprobe', args, { encoding: 'utf8' }));
}

/** Runs the command through a link of this name. */
export function runLinked(project, name, args) {
  symlinkSync(command, project.path(name));
  return start(project.path(name), args, { cwd: project.dir, env: project.environment() }).done;
}
