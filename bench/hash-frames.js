// The limit for checksumming video: OpenSSL on the bytes of 600 frames of 1080p I420, on one core.
import { hash } from 'node:crypto';

const frame = Buffer.alloc(1920 * 1080 * 1.5, 16);
for (let count = 0; count < 600; count++) hash('sha1', frame);
