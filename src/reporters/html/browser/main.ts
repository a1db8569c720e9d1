// The script of the HTML report. A pad's rows and pictures are worked on only once they come into view.
import type { Row } from '../rows.js';
import { completeFrameView } from './frame-view.js';
import { LogView } from './log-view.js';

async function unpack(packed: string): Promise<Row[]> {
  const binary = atob(packed);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  const json = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return (await new Response(json).json()) as Row[];
}

function show(container: HTMLElement): void {
  const shown = container.matches('.pictures')
    ? completeFrameView(container)
    : unpack(container.dataset.rows ?? '').then((rows) => new LogView(container, rows));
  shown.catch((error: unknown) => container.append(`This browser cannot show this: ${String(error)}`));
}

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
      observer.unobserve(target);
      show(target as HTMLElement);
    }
  },
  { rootMargin: '100% 0px' },
);
document.querySelectorAll('.logs, .pictures').forEach((container) => observer.observe(container));
