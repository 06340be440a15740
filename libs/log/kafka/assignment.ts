/**
 * Shares partitions out evenly, moving as few as possible. `held` has what each member holds now.
 * With one partition, its holder keeps it and the others stand by.
 */
export function assignStickily(held: number[][], partitions: number): number[][] {
  const free = new Set(Array.from({ length: partitions }, (_, partition) => partition));
  const shares = held.map((): number[] => []);
  const even = Math.floor(partitions / held.length);
  const mostFirst = [...held.keys()].sort((a, b) => held[b].length - held[a].length);
  const quota = (rank: number) => even + (rank < partitions % held.length ? 1 : 0);
  for (const candidates of [(member: number) => held[member], () => free]) {
    mostFirst.forEach((member, rank) => {
      for (const partition of candidates(member)) {
        if (shares[member].length < quota(rank) && free.delete(partition)) {
          shares[member].push(partition);
        }
      }
    });
  }
  return shares;
}
