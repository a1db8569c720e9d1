// Adds to an expected and an actual picture their difference, and a slider that wipes from one to the other.
import { element } from './elements.js';

function pixelsOf(image: HTMLImageElement, width: number, height: number): ImageData {
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, width, height);
}

function figure(caption: string, ...content: HTMLElement[]): HTMLElement {
  return element('figure', '', element('figcaption', '', caption), ...content);
}

/** Black where the pictures agree, and brighter the more they differ. */
function difference(expected: HTMLImageElement, actual: HTMLImageElement): HTMLElement {
  const canvas = element('canvas', 'difference');
  const width = (canvas.width = Math.max(expected.naturalWidth, actual.naturalWidth));
  const height = (canvas.height = Math.max(expected.naturalHeight, actual.naturalHeight));
  const [image, other] = [pixelsOf(expected, width, height), pixelsOf(actual, width, height).data];
  const sizes = new Uint8Array(width * height);
  image.data.forEach(
    (value, at) => (sizes[at >> 2] = Math.max(sizes[at >> 2]!, Math.abs(value - other[at]!))),
  );
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  sizes.forEach((size, pixel) => {
    // The root keeps small differences visible beside a large one.
    const heat = 765 * Math.sqrt(size / (largest || 1));
    for (let colour = 0; colour < 3; colour++) image.data[pixel * 4 + colour] = heat - 255 * colour;
    image.data[pixel * 4 + 3] = 255;
  });
  canvas.getContext('2d')!.putImageData(image, 0, 0);
  canvas.role = 'img';
  canvas.ariaLabel = 'Difference of the pictures';
  return figure(
    largest > 0 ? `Difference (white is ${largest} of 255)` : 'Difference (less than 1 of 255)',
    canvas,
  );
}

function wipe(expected: HTMLImageElement, actual: HTMLImageElement): HTMLElement {
  const [top, bottom] = [expected, actual].map((image) =>
    Object.assign(image.cloneNode() as HTMLImageElement, { alt: '' }),
  );
  const edge = element('i', '');
  const slider = Object.assign(element('input', ''), { type: 'range', step: '0.1', value: '50' });
  slider.ariaLabel = 'Wipe between the expected and the actual picture';
  const move = (): void => {
    top!.style.clipPath = `inset(0 ${100 - slider.valueAsNumber}% 0 0)`;
    bottom!.style.clipPath = `inset(0 0 0 ${slider.value}%)`;
    edge.style.left = `${slider.value}%`;
  };
  slider.addEventListener('input', move);
  move();
  const view = figure(
    'Expected on the left, actual on the right',
    element('div', 'layers', bottom!, top!, edge),
    slider,
  );
  view.className = 'wipe';
  view.style.maxWidth = `${Math.round((480 * actual.naturalWidth) / actual.naturalHeight)}px`;
  return view;
}

export async function completeFrameView(pictures: HTMLElement): Promise<void> {
  const [expected, actual] = [...pictures.querySelectorAll('img')] as [HTMLImageElement, HTMLImageElement];
  await Promise.all([expected.decode(), actual.decode()]);
  pictures.append(difference(expected, actual));
  pictures.after(wipe(expected, actual));
  // Smoothing would hide the very pixels that differ.
  if (actual.naturalWidth < actual.width) pictures.parentElement?.classList.add('enlarged');
}
