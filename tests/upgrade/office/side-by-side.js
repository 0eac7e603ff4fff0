/** Enough to keep two cores busy, and few enough that no call waits out its deadline. */
const atOnce = 4;

/** Maps a list, a few entries at a time. */
export async function sideBySide(list, work) {
  const [queue, results] = [list.entries(), []];
  const takeTurns = async () => {
    for (const [index, entry] of queue) results[index] = await work(entry, index);
  };
  await Promise.all(Array.from({ length: atOnce }, takeTurns));
  return results;
}
