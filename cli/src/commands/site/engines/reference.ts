import { reference } from "@isoframe/reference";
import { answerWith } from "./answer.ts";

answerWith(async () => reference);
