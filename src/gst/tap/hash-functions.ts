// Which hash the tap runs on the streaming threads.
import { digestSizes, type DigestAlgorithm } from '../../flow/options.js';
import type { Pointer } from '../declare.js';
import { constants } from '../layouts.js';
import { koffi } from '../library.js';

type Steps = [init: Pointer | null, update: Pointer | null, final: Pointer | null];
export type HashArguments = [digestSize: number, glibType: number, ...Steps];

const noSteps: Steps = [null, null, null];
const glibTypes = {
  md5: constants.G_CHECKSUM_MD5,
  sha1: constants.G_CHECKSUM_SHA1,
  sha256: constants.G_CHECKSUM_SHA256,
  sha512: constants.G_CHECKSUM_SHA512,
} as const;

/** The OpenSSL inside Node is more than twice as fast as GLib. Not every build of Node exports it. */
function openSslSteps(algorithm: DigestAlgorithm): Steps {
  try {
    const node = koffi().load(null);
    return ['Init', 'Update', 'Final'].map(
      (step) => node.symbol(`${algorithm.toUpperCase()}_${step}`) as Pointer,
    ) as Steps;
  } catch {
    return noSteps;
  }
}

export function hashArguments(algorithm: DigestAlgorithm | undefined): HashArguments {
  return algorithm
    ? [digestSizes[algorithm], glibTypes[algorithm], ...openSslSteps(algorithm)]
    : [0, 0, ...noSteps];
}
