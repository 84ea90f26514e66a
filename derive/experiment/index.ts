export type { ErrorRow, Errors, ErrorTable } from "./error-table.js";
export type { RunOptions } from "./options.js";
export { parseProblem, problemNames, type Problem, type ProblemInput } from "./problem.js";
export { run } from "./run.js";
export { toCsv } from "./table-report.js";
