import { terminalLine, type Palette } from '../expectations/terminal-text.js';
import { isSuccess, type TestResult } from '../run/outcome.js';
import type { Output } from './output.js';

/** Cuts text to a width. A line that wraps cannot be erased, so all but ASCII counts as two columns. */
function fit(text: string, columns: number): string {
  let used = 0;
  return [...text].filter((character) => (used += character > '~' ? 2 : 1) < columns).join('');
}

/** The last line of a terminal while a suite runs: how far it is, and which tests are running. */
export class ProgressLine {
  private readonly running: string[] = [];
  private total = 0;
  private done = 0;
  private failed = 0;
  private startTime = 0;
  private ticker: NodeJS.Timeout | undefined;

  constructor(
    private readonly output: Output,
    private readonly colours: Palette,
  ) {}

  begin(testCount: number): void {
    [this.total, this.done, this.failed, this.running.length] = [testCount, 0, 0, 0];
    this.startTime = performance.now();
    this.ticker ??= setInterval(() => this.draw(), 1000).unref();
  }

  started(file: string): void {
    this.running.push(file);
    this.draw();
  }

  finished({ file, outcome }: TestResult): void {
    const index = this.running.indexOf(file);
    if (index >= 0) this.running.splice(index, 1);
    this.done++;
    if (!isSuccess(outcome)) this.failed++;
    this.draw();
  }

  end(): void {
    clearInterval(this.ticker);
    this.ticker = undefined;
    this.erase();
  }

  erase(): void {
    this.output.write('\r\x1b[K');
  }

  private draw(): void {
    const seconds = Math.floor((performance.now() - this.startTime) / 1000);
    const failed = this.failed > 0 ? `, ${this.failed} failed` : '';
    const names = terminalLine(this.running.join(', ')).replaceAll('\t', ' ');
    const text = `[${this.done}/${this.total}${failed}, ${seconds} s] ${names}`;
    this.output.write(`\r\x1b[K${this.colours.dim(fit(text, this.output.columns || 80))}`);
  }
}
