/** For the differential test: the procedures on the first line, then a record a line; a result a line comes out. */
import { readFileSync } from "node:fs";
import { evaluate } from "../evaluate/record.ts";

const [procedures, ...records] = readFileSync(0, "utf8")
  .split("\n")
  .map((line) => JSON.parse(line));
for (const { procedure, parameters, entries } of records) {
  console.log(JSON.stringify(evaluate(procedures[procedure], parameters, entries)));
}
