// Plots buffers in the order of the stream: their times above, and a lane for each log below. The order,
// not the time, runs from left to right, because seeks repeat times and checkpoints have none.
import type { Row, RowKind } from '../rows.js';

/** Rows, from `start` up to but without `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

const margin = 84;
const plot = { top: 20, height: 84 };
const lanes = { top: 116, height: 16, gap: 4 };
const height = 158;

const colours = {
  text: '#57606a',
  expected: '#afb8c1',
  actual: '#0969da',
  checkpoint: '#1a7f37',
  page: '#f0f3f6',
};
const differenceColours: Record<Exclude<RowKind, 'same'>, string> = {
  changed: '#e8890c',
  missing: '#cf222e',
  extra: '#cf222e',
  swapped: '#8250df',
  moved: '#8250df',
};

export const legend = Object.entries({
  expected: colours.expected,
  actual: colours.actual,
  changed: differenceColours.changed,
  'missing or extra': differenceColours.missing,
  'out of order': differenceColours.moved,
  checkpoint: colours.checkpoint,
});

const textOf = ([, expected, actual]: Row): string => (expected ?? actual)?.[1] ?? '';

export function rowAt(canvas: HTMLCanvasElement, { start, end }: Range, x: number): number {
  const share = Math.max(0, (x - margin) / (canvas.clientWidth - margin));
  return Math.min(end - 1, start + Math.floor(share * (end - start)));
}

class Painter {
  private readonly step: number;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly rows: readonly Row[],
    private readonly width: number,
  ) {
    this.step = (width - margin) / rows.length;
  }

  page({ start, end }: Range): void {
    const from = Math.max(0, start);
    if (end > from) this.box(colours.page, this.x(from), 0, Math.max(2, (end - from) * this.step), height);
  }

  times(): void {
    let [least, most] = [Infinity, -Infinity];
    for (const [, ...sides] of this.rows) {
      for (const time of sides.map((side) => side?.[2])) {
        if (time !== undefined) [least, most] = [Math.min(least, time), Math.max(most, time)];
      }
    }
    if (least > most) return this.label('no times', 0, plot.top + plot.height / 2);
    this.label(`${most.toFixed(3)} s`, 0, plot.top + 4);
    this.label(`${least.toFixed(3)} s`, 0, plot.top + plot.height + 4);
    const dots = (side: 1 | 2, colour: string, size: number): void => {
      let last = { x: NaN, y: NaN };
      this.rows.forEach((row, index) => {
        const time = row[side]?.[2];
        if (time === undefined) return;
        const x = Math.round(this.x(index + 0.5));
        const y = Math.round(plot.top + plot.height * (1 - (time - least) / (most - least || 1)));
        if (x !== last.x || y !== last.y) this.box(colour, x - size / 2, y - size / 2, size, size);
        last = { x, y };
      });
    };
    dots(1, colours.expected, 8);
    dots(2, colours.actual, 4);
  }

  lane(side: 1 | 2, name: 'expected' | 'actual'): void {
    const top = lanes.top + (side - 1) * (lanes.height + lanes.gap);
    this.label(name, 0, top + 12);
    const width = this.step > 4 ? this.step - 1 : Math.max(2, this.step);
    // Differences go on top, so that a single one among 100,000 buffers still shows.
    for (const differences of [false, true]) {
      let lastX = NaN;
      this.rows.forEach((row, index) => {
        const [kind] = row;
        const x = Math.min(Math.floor(this.x(index)), this.width - 2);
        if (!row[side] || (kind !== 'same') !== differences || x === lastX) return;
        const isBuffer = textOf(row).startsWith('buffer: ');
        if (!isBuffer && !differences) return;
        const colour = kind === 'same' ? colours[name] : differenceColours[kind];
        if (isBuffer) this.box(colour, x, top, width, lanes.height);
        else this.box(colour, x, top + lanes.height / 4, width, lanes.height / 2);
        lastX = x;
      });
    }
  }

  checkpoints(): void {
    let freeFrom = 0;
    this.rows.forEach((row, index) => {
      const text = textOf(row);
      if (!text.startsWith('CHECKPOINT')) return;
      const x = Math.floor(this.x(index + 0.5));
      this.box(colours.checkpoint, x, 0, 1, height);
      if (x < freeFrom) return;
      const name = text.slice('CHECKPOINT: '.length).slice(0, 24);
      this.label(name, x + 4, 11, colours.checkpoint);
      freeFrom = x + 8 + this.context.measureText(name).width;
    });
  }

  private x(index: number): number {
    return margin + index * this.step;
  }

  private box(colour: string, x: number, y: number, width: number, boxHeight: number): void {
    this.context.fillStyle = colour;
    this.context.fillRect(x, y, width, boxHeight);
  }

  private label(text: string, x: number, y: number, colour: string = colours.text): void {
    this.context.fillStyle = colour;
    this.context.fillText(text, x, y);
  }
}

/** Draws the rows in `view`, and shades those in `page`. */
export function drawTimeline(
  canvas: HTMLCanvasElement,
  rows: readonly Row[],
  view: Range,
  page: Range,
): void {
  const width = canvas.clientWidth;
  const context = canvas.getContext('2d');
  if (!context || width === 0) return;
  canvas.style.height = `${height}px`;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = '12px system-ui, sans-serif';
  const painter = new Painter(context, rows.slice(view.start, view.end), width);
  painter.page({ start: page.start - view.start, end: page.end - view.start });
  painter.checkpoints();
  painter.times();
  painter.lane(1, 'expected');
  painter.lane(2, 'actual');
}
