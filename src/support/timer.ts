/** Node would fire a timer with a longer delay at once. */
const longestDelay = 2 ** 31 - 1;

export function startTimer(milliseconds: number, expire: () => void): NodeJS.Timeout {
  return setTimeout(expire, Math.min(milliseconds, longestDelay));
}
