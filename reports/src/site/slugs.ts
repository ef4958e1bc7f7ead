/** Names that Windows keeps for devices, whatever the extension. */
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d)$/;
const LONGEST = 60;

/** Gives each name, in turn, a new word that is safe in a URL, an id and any file system. */
export function slugMaker(): (name: string) => string {
  const taken = new Set<string>();
  const copies = new Map<string, number>();
  return (name) => {
    const words = name.toLowerCase().match(/[a-z0-9]+/g) ?? ["unnamed"];
    const stem = words.join("-").slice(0, LONGEST);
    let slug = stem;
    while (taken.has(slug) || RESERVED.test(slug)) {
      copies.set(stem, (copies.get(stem) ?? 1) + 1);
      slug = `${stem}-${copies.get(stem)}`;
    }
    taken.add(slug);
    return slug;
  };
}
