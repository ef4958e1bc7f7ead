import { arquero } from "@isoframe/arquero";
import { answerWith } from "./answer.ts";

answerWith(async () => arquero);
