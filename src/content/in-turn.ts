/** Enough to keep Node's pool of threads busy with files and compression, and few enough for flat memory. */
const atOnce = 3;

/** Maps the items in order, a few at a time. After a failure it starts no more, and rejects once none is running. */
export async function inTurn<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const failures: unknown[] = [];
  let next = 0;
  const takeTurns = async (): Promise<void> => {
    while (next < items.length && failures.length === 0) {
      const index = next++;
      results[index] = await work(items[index]!);
    }
  };
  await Promise.all(Array.from({ length: atOnce }, () => takeTurns().catch((error) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
  return results;
}
