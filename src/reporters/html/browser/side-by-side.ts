// A page of aligned lines. Only these are ever in the document, so a long log costs no more than a short one.
import type { Row, Side } from '../rows.js';
import { element } from './elements.js';

export const rowsPerPage = 14;

const fieldsOf = (text: string): string[] => text.split(/(, |^[^:]*: )/);

/** Marks the fields that the other line lacks. */
function cells(side: Side | null, text: string, other: string | undefined, name: string): HTMLElement[] {
  if (!side) return [element('td', 'number'), element('td', 'absent')];
  const shared = other === undefined ? undefined : new Set(fieldsOf(other));
  const parts = fieldsOf(text).map((field) =>
    shared && !shared.has(field) ? element('mark', '', field) : field,
  );
  return [element('td', 'number', String(side[0])), element('td', name, ...parts)];
}

function tableRow([kind, expected, actual]: Row, isCurrent: boolean): HTMLElement {
  const left = expected?.[1];
  const right = kind === 'same' ? left : actual?.[1];
  return element(
    'tr',
    isCurrent ? `${kind} current` : kind,
    ...cells(expected, left ?? '', right, 'expected'),
    ...cells(actual, right ?? '', left, 'actual'),
  );
}

export function sideBySide(rows: readonly Row[], start: number, current: number): HTMLElement {
  const headings = ['expected', 'actual'].flatMap((name) => [
    element('th', 'number'),
    element('th', '', name),
  ]);
  const body = rows
    .slice(start, start + rowsPerPage)
    .map((row, index) => tableRow(row, start + index === current));
  return element(
    'table',
    '',
    element('thead', '', element('tr', '', ...headings)),
    element('tbody', '', ...body),
  );
}
