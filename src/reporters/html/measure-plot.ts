// A measure of pictures or sound over time, with its limit, as a drawing.
import type { MeasureOverTime } from '../../content/media-report.js';
import { clockTime, measureText } from '../../content/wording.js';
import { markup, type Markup } from '../markup.js';

const box = { width: 600, height: 150, left: 52, right: 592, top: 10, bottom: 128 };

export function measurePlot({ name, limit, value, points }: MeasureOverTime): Markup {
  const figures = [...points.map(([, figure]) => figure), limit].filter(
    (figure) => typeof figure === 'number',
  );
  if (figures.length === 0 || points.length === 0) return markup``;
  // Sound where the reference is silent has no SNR at all, and must not flatten the rest.
  const least = Math.max(-20, Math.min(...figures));
  const most = Math.max(least, ...figures);
  const margin = (most - least || (name === 'SSIM' ? 0.01 : 10)) / 8;
  const [first, last] = [points[0]![0], points.at(-1)![0]];
  const x = (place: number): string =>
    (box.left + (last === first ? 0.5 : (place - first) / (last - first)) * (box.right - box.left)).toFixed(
      1,
    );
  const y = (figure: number | null): string => {
    const share =
      figure === null ? 1 : (Math.max(figure, least) - least + margin) / (most - least + 3 * margin);
    return (box.bottom - share * (box.bottom - box.top)).toFixed(1);
  };
  const hasIdentical = points.some(([, figure]) => figure === null);
  const mark = (figure: number | null): Markup =>
    markup`<text x="${box.left - 6}" y="${y(figure)}" class="scale">${figure?.toFixed(name === 'SSIM' ? 3 : 1) ?? 'same'}</text>`;
  const placeText = (place: number): string => (name === 'SNR' ? clockTime(place) : `frame ${place}`);
  const dots = points.map(([place, figure]) => {
    const isBelow = figure !== null && figure < (limit ?? -Infinity);
    const title = `${placeText(place)}: ${figure === null ? 'identical' : measureText(name, figure, limit)}`;
    return markup`<circle cx="${x(place)}" cy="${y(figure)}" r="${points.length > 150 ? 1.2 : 2.5}" class="${isBelow ? 'below' : ''}"><title>${title}</title></circle>`;
  });
  const overall =
    value === null
      ? `${name}: identical`
      : `${name === 'SNR' ? 'Overall' : 'Lowest'} ${measureText(name, value, limit)}`;
  return markup`<figure class="plot"><figcaption>${overall}${limit !== undefined && markup` <span class="time">The dashed line is the limit, ${limit}.</span>`}</figcaption>
<svg viewBox="0 0 ${box.width} ${box.height}" role="img" aria-label="${name} over time">
<rect x="${box.left}" y="${box.top}" width="${box.right - box.left}" height="${box.bottom - box.top}"/>
${mark(least)}${most > least && mark(most)}${hasIdentical && mark(null)}
${limit !== undefined && markup`<path class="limit" d="M${box.left} ${y(limit)}H${box.right}"/>`}
<polyline points="${points.map(([place, figure]) => `${x(place)},${y(figure)}`).join(' ')}"/>${dots}
<text x="${box.left}" y="${box.height - 6}">${placeText(first)}</text>
<text x="${box.right}" y="${box.height - 6}" class="end">${placeText(last)}</text>
</svg></figure>`;
}
