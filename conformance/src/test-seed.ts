/** The seed of one test: a hash of the run's seed and its id, so no other test can affect it. */
export function seedFor(seed: number, id: string): number {
  let hash = 0x811c9dc5;
  for (const character of `${seed} ${id}`)
    hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
