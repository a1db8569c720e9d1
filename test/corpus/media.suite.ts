// Every file of the corpus's media folder. test/corpus.test.ts runs a copy, since a first run records beside it.
import path from 'node:path';
import { defineSuite } from 'validateflow';

export default defineSuite({
  media: [path.resolve(process.env.VALIDATEFLOW_CORPUS ?? '', 'media/media')],
  mediaInfoDir: 'media-info',
  scenarios: ['play_to_end', 'seek_forward', 'scrub_forward_seeking', 'reverse_playback'],
  encodings: {
    ogg: 'application/ogg:video/x-theora:audio/x-vorbis',
    webm: 'video/webm:video/x-vp8:audio/x-opus',
    mp4: 'video/quicktime,variant=iso:video/x-h264:audio/mpeg,mpegversion=1,layer=3',
  },
  skip: [
    { match: /make\.sh$/, reason: 'This is the script that made the files, and no media.' },
    { match: /words\.srt$/, reason: "subparse's type finder needs 129 bytes, and this file has 91." },
    { match: /reverse_playback.*\.wav$/, reason: 'wavparse refuses a seek with a negative rate.' },
  ],
});
