/** Every exit code of the command. Programs depend on them. */
export const exitCodes = {
  /** Every test passed or was skipped. */
  success: 0,
  /** Wrong usage, or no test matched. */
  usage: 2,
  /** A test, check or comparison failed. The number is gst-validate's. */
  failure: 18,
  /** 128 plus the signal's number, as shells report it. */
  interrupted: { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 },
} as const;
