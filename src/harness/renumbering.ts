// GStreamer counts groups and names objects through the whole process. A harness counts for itself, so that
// its logs do not depend on the tests before it.
import type { EventRecord } from '../flow/records.js';

/** An object in a field, as in `(GstStream)"\(GstStream\)\ stream7"`. Its name is counted or random. */
const namedObject = /^(\(Gst(\w+)\)"\\\(\w+\\\)\\ )(.+)"$/;

export class Renumbering {
  private readonly numbers = new Map<string, Map<string, number>>();

  apply(event: EventRecord): EventRecord {
    const { structure } = event;
    if (!structure) return event;
    const fields = structure.fields.map(([name, value]) => [name, this.renumbered(name, value)] as const);
    return { ...event, structure: { name: structure.name, fields } };
  }

  private renumbered(field: string, value: string): string {
    if (field === 'group-id') return value.replace(/[1-9]\d*$/, (id) => `${this.numberOf(field, id) + 1}`);
    const [, start, kind, name] = namedObject.exec(value) ?? [];
    return kind && name ? `${start}${kind.toLowerCase()}${this.numberOf(kind, name)}"` : value;
  }

  private numberOf(kind: string, id: string): number {
    const known = this.numbers.get(kind) ?? new Map<string, number>();
    this.numbers.set(kind, known);
    if (!known.has(id)) known.set(id, known.size);
    return known.get(id)!;
  }
}
