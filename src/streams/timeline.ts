/**
 * The one order of everything that a flow logs. Nearly all of it is written at once; only while something
 * is awaited, such as the pixels of a VideoFrame, do later entries queue behind it.
 */
export class Timeline {
  private waiting = 0;
  private last: Promise<void> = Promise.resolve();

  get isIdle(): boolean {
    return this.waiting === 0;
  }

  /** `write` must not throw. */
  run(write: () => void): void {
    if (this.isIdle) write();
    else this.after(Promise.resolve(), write);
  }

  /** `awaited` must not reject. */
  after<T>(awaited: Promise<T>, write: (value: T) => void): void {
    this.waiting++;
    this.last = this.last.then(async () => {
      write(await awaited);
      this.waiting--;
    });
  }

  async settled(): Promise<void> {
    while (!this.isIdle) await this.last;
  }
}
