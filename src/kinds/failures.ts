/** Lets a signal handler end the work that waits for the pipeline, which could otherwise wait for ever. */
export class Failures {
  fail: (error: unknown) => void = () => {};
  private readonly first = new Promise<never>((_, reject) => (this.fail = reject));

  /** `work`, unless `fail` is called first. */
  during<T>(work: Promise<T>): Promise<T> {
    return Promise.race([work, this.first]);
  }
}
