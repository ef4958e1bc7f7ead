/** The values that the columns of TPC-H draw from. */

const words = (text: string): string[] => text.split(" ");

function combinations(firsts: readonly string[], seconds: readonly string[]): string[] {
  return firsts.flatMap((first) => seconds.map((second) => `${first} ${second}`));
}

export const REGIONS = ["AFRICA", "AMERICA", "ASIA", "EUROPE", "MIDDLE EAST"];

/** The region of each nation, in the order of their keys. */
// prettier-ignore
export const NATIONS = {
  ALGERIA: 0, ARGENTINA: 1, BRAZIL: 1, CANADA: 1, EGYPT: 4, ETHIOPIA: 0, FRANCE: 3, GERMANY: 3,
  INDIA: 2, INDONESIA: 2, IRAN: 4, IRAQ: 4, JAPAN: 2, JORDAN: 4, KENYA: 0, MOROCCO: 0,
  MOZAMBIQUE: 0, PERU: 1, CHINA: 2, ROMANIA: 3, "SAUDI ARABIA": 4, VIETNAM: 2, RUSSIA: 3,
  "UNITED KINGDOM": 3, "UNITED STATES": 1,
};

export const SEGMENTS = words("AUTOMOBILE BUILDING FURNITURE HOUSEHOLD MACHINERY");
export const PRIORITIES = ["1-URGENT", "2-HIGH", "3-MEDIUM", "4-NOT SPECIFIED", "5-LOW"];
export const INSTRUCTIONS = ["COLLECT COD", "DELIVER IN PERSON", "NONE", "TAKE BACK RETURN"];
export const MODES = ["AIR", "FOB", "MAIL", "RAIL", "REG AIR", "SHIP", "TRUCK"];

export const TYPES = combinations(
  combinations(
    words("ECONOMY LARGE MEDIUM PROMO SMALL STANDARD"),
    words("ANODIZED BRUSHED BURNISHED PLATED POLISHED"),
  ),
  words("BRASS COPPER NICKEL STEEL TIN"),
);

export const CONTAINERS = combinations(
  words("JUMBO LG MED SM WRAP"),
  words("BAG BOX CAN CASE DRUM JAR PACK PKG"),
);

export const COLOURS = words(
  "amber ash azure beige black blue bronze brown buff cedar cherry cobalt copper coral cream " +
    "cyan denim ebony fern flax forest gold green grey hazel indigo ivory jade khaki lemon lilac " +
    "lime maroon mauve mint moss navy ochre olive peach pearl pink plum red rose ruby rust sage " +
    "sand sepia slate steel straw tan teal umber violet wheat white yellow",
);

export const COMMENT_WORDS = words(
  "about accounts after again arrive before boxes bulk careful checked crates daily delayed " +
    "deposits early express final fragile freight held invoices late notes orders packed pallets " +
    "pending quiet regular requests returned sealed signed slowly special stock sorted today " +
    "urgent weekly",
);
