/** A generator that gives its last result again, for the suites whose cases all share one input. */
export function keepLatest<Data>(generate: (size: number, seed: number) => Data): typeof generate {
  let latest: { size: number; seed: number; data: Data } | undefined;
  return (size, seed) => {
    if (latest?.size !== size || latest.seed !== seed)
      latest = { size, seed, data: generate(size, seed) };
    return latest.data;
  };
}
