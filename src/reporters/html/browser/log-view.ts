// The timeline and the lines of one pad, which share one current row.
import type { Row } from '../rows.js';
import { button, element } from './elements.js';
import { rowsPerPage, sideBySide } from './side-by-side.js';
import { drawTimeline, legend, rowAt, type Range } from './timeline.js';

const rowsAboveCurrent = 3;
const zoomFactor = 4;

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

function legendItem([name, colour]: readonly [string, string]): HTMLElement {
  const swatch = element('i', '');
  swatch.style.background = colour;
  return element('span', '', swatch, name);
}

export class LogView {
  private readonly canvas = element('canvas', '');
  private readonly lines = element('div', '');
  private readonly status = element('span', 'status');
  /** The first row of each run of rows that differ alike. */
  private readonly differences: number[] = [];
  private current = 0;
  private view: Range;

  constructor(
    container: HTMLElement,
    private readonly rows: readonly Row[],
  ) {
    rows.forEach(([kind], index) => {
      if (kind !== 'same' && kind !== rows[index - 1]?.[0]) this.differences.push(index);
    });
    this.view = { start: 0, end: rows.length };
    this.canvas.role = 'img';
    this.canvas.ariaLabel = 'Timeline of the expected and the actual buffers';
    this.canvas.addEventListener('click', ({ offsetX }) => this.goTo(rowAt(this.canvas, this.view, offsetX)));
    container.append(
      this.canvas,
      element('p', 'legend', ...legend.map(legendItem)),
      this.controls(),
      this.lines,
    );
    this.goTo(this.differences[0] ?? 0);
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(container);
  }

  private get page(): Range {
    const start = clamp(this.current - rowsAboveCurrent, 0, this.rows.length - rowsPerPage);
    return { start, end: Math.min(start + rowsPerPage, this.rows.length) };
  }

  private controls(): HTMLElement {
    const { differences } = this;
    const toDifferences = [
      button('Previous difference', () => this.goTo(differences.findLast((row) => row < this.current))),
      button('Next difference', () => this.goTo(differences.find((row) => row > this.current))),
    ];
    return element(
      'p',
      'controls',
      ...(differences.length > 0 ? toDifferences : []),
      button('Earlier lines', () => this.goTo(this.page.start + rowsAboveCurrent - rowsPerPage)),
      button('Later lines', () => this.goTo(this.page.end + rowsAboveCurrent)),
      button('Zoom in', () => this.zoom(1 / zoomFactor)),
      button('Zoom out', () => this.zoom(zoomFactor)),
      this.status,
    );
  }

  private goTo(row: number | undefined): void {
    if (row === undefined) return;
    this.current = clamp(row, 0, this.rows.length - 1);
    this.lines.replaceChildren(sideBySide(this.rows, this.page.start, this.current));
    if (this.current < this.view.start || this.current >= this.view.end) this.zoom(1);
    else this.draw();
  }

  /** Centres the timeline on the current row. */
  private zoom(factor: number): void {
    const { length } = this.rows;
    const size = Math.min(
      length,
      Math.max(rowsPerPage, Math.ceil((this.view.end - this.view.start) * factor)),
    );
    const start = clamp(this.current - Math.floor(size / 2), 0, length - size);
    this.view = { start, end: start + size };
    this.draw();
  }

  private draw(): void {
    drawTimeline(this.canvas, this.rows, this.view, this.page);
    this.status.textContent = `Timeline: rows ${this.view.start + 1} to ${this.view.end} of ${this.rows.length}`;
  }
}
