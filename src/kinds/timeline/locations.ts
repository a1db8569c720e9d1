// GES takes only URIs, and users write paths too.
import { mediaAt } from '../media-input.js';

/** A URI stays as it is written, since it is also the id of an asset. */
export const asUri = (location: string): string =>
  location.includes('://') ? location : mediaAt(location).uri;

/** The path, unless the URI is of another scheme than `file`. */
export const fileOf = (uri: string): string | undefined =>
  uri.startsWith('file:') ? mediaAt(uri).file : undefined;
