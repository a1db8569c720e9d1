import { distance } from 'fastest-levenshtein';

/** The known name that `name` is most likely a misspelling of, if any is close. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let nearestDistance = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    const candidateDistance = distance(name.slice(0, 200).toLowerCase(), candidate.toLowerCase());
    if (candidateDistance < nearestDistance) [nearest, nearestDistance] = [candidate, candidateDistance];
  }
  return nearest;
}

/** A sentence that offers the nearest name, or else lists the known ones. */
export function suggestName(name: string, known: Iterable<string>): string {
  const names = [...known];
  const nearest = nearestName(name, names);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  return names.length > 0 ? `Use one of: ${names.join(', ')}.` : 'There is none to choose from.';
}
