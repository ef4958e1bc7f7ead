import type { Bug } from "../phrasebook.ts";

export const bugs: readonly Bug[] = [];
