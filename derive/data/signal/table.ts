import { InputError, type Place } from "../../../symbolic/errors.js";
import { decodeText } from "../../recipe/decode.js";
import { quoted } from "../../recipe/suggest.js";
import { isMeantAsSample, isNumeral, readNumeral, type DecimalMark } from "./numerals.js";

export const SAMPLE_FILE_LIMITS = { characters: 5_000_000, lines: 200_000, cells: 500_000 };

export interface Cell {
  readonly text: string;
  readonly place: Place;
}

export type Row = readonly Cell[];

/** The rows of samples in a text file, without its titles, comments and blank rows. */
export interface Table {
  /** The lines above the samples, nearest first. */
  readonly headings: readonly Row[];
  readonly rows: readonly Row[];
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
  readonly mark: DecimalMark;
}

interface Line {
  readonly text: string;
  readonly place: Place;
}

/** The lines from which the layout is guessed: the last ones, which are past any titles. */
const PROBED_LINES = 200;

function refuseSize(what: string, place: Place): never {
  throw new InputError(`the file is past the limit of ${what}`, place);
}

/** Cells between separators, with quotes removed. A space stands for any run of spaces and tabs. */
function split({ text, place }: Line, separator: string): Cell[] {
  const cells: Cell[] = [];
  const add = (from: number, to: number): void => {
    const raw = text.slice(from, to);
    const content = raw
      .trim()
      .replace(/^["“„']([^]*)["”“']$/, "$1")
      .trim();
    if (separator !== " " || raw !== "")
      cells.push({ text: content, place: { ...place, column: from + 1 + raw.length - raw.trimStart().length } });
  };
  let [start, isQuoted] = [0, false];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') isQuoted = !isQuoted;
    else if (!isQuoted && (text[at] === separator || (separator === " " && text[at] === "\t"))) {
      add(start, at);
      start = at + 1;
    }
  }
  add(start, text.length);
  while (cells.at(-1)?.text === "") cells.pop();
  return cells;
}

/** Lines such as 0,5 are one decimal or two whole numbers. Undefined if nothing tells which. */
function commaRole(numbers: readonly Line[], headings: readonly Line[]): DecimalMark | undefined {
  const pairs = numbers.map(({ text }) => text.trim().split(","));
  if (pairs.some((pair) => pair.length === 1 || /^0\d/.test(pair[1]) || /^[-−]0$/.test(pair[0]))) return "comma";
  if (pairs.length > 2 && pairs.every(([first], k) => Number(first) === Number(pairs[0][0]) + k)) return "point";
  const last = headings.at(-1)?.text.trim();
  if (last === undefined) return undefined;
  return /^[^,]+,[^, ][^,]*$/.test(last) ? "point" : /^[^, ]+(?: [([].*)?$/.test(last) ? "comma" : undefined;
}

function chooseSeparator(lines: readonly Line[], decimal: DecimalMark | undefined): string {
  const isNumbers = ({ text }: Line): boolean => text.split(/[\s;,|"]+/, 50).some(isNumeral);
  const probed = lines.slice(-PROBED_LINES).filter(isNumbers);
  const texts = probed.map(({ text }) => text.replace(/"[^"]*"/g, "0").trim());
  const mostHave = (pattern: RegExp): boolean => 2 * texts.filter((text) => pattern.test(text)).length > texts.length;
  if (mostHave(/;/)) return ";";
  if (mostHave(/\|/)) return "|";
  if (mostHave(/[^,]\t/)) return mostHave(/\t\s*\t|\d +[-+]?\d+\.\d/) && !mostHave(/^[^ ]*$/) ? " " : "\t";
  if (mostHave(/^[^ ]+ ?[-+] [^ ]+[ij]$/i) && !mostHave(/,/)) return ";";
  const data = probed.filter((_, k) => !/[a-df-hk-z]/i.test(texts[k]));
  const hasCommas = (line: Line): boolean => line.text.replace(/"[^"]*"/g, "").includes(",");
  if (decimal === "comma")
    return mostHave(/, /) ||
      (probed.some(hasCommas) && mostHave(/^0(,0)+$/) && probed.some(({ text }) => text.includes('"')))
      ? ","
      : " ";
  if (!data.some(hasCommas) && !mostHave(/,/)) return " ";
  const couldBeDecimals =
    data.length > 0 &&
    data.every(
      ({ text }) =>
        !text.includes('"') &&
        text
          .trim()
          .split(/\s+/)
          .every((word) => readNumeral(word, "comma") && !/,$|^,|\./.test(word)),
    );
  if (decimal === "point" || !couldBeDecimals) return ",";
  if (mostHave(/\s/)) return " ";
  const role = commaRole(
    data,
    lines.slice(
      0,
      Math.max(
        0,
        lines.findIndex((line) => isNumeral(line.text.trim())),
      ),
    ),
  );
  if (role !== undefined) return role === "comma" ? " " : ",";
  const { text, place } = data[0];
  throw new InputError(
    `${quoted(text.trim())} may be one number with a decimal comma, or two columns; say which with --decimal comma or --decimal point`,
    { ...place, column: text.indexOf(",") + 1 },
  );
}

/** The mark that most numerals need. 1,234 and 1.234 read both ways, so they count only if nothing else does. */
function chooseMark(cells: readonly Cell[], separator: string): DecimalMark {
  const marked = cells.filter(({ text }) => /[.,]/.test(text) && isNumeral(text));
  const [points, commas] = (["comma", "point"] as const).map(
    (other) => marked.filter(({ text }) => !readNumeral(text, other)).length,
  );
  if (points + commas > 0 || marked.length === 0) return commas > points ? "comma" : "point";
  const comma = marked.find(({ text }) => text.includes(","));
  const doubtful = separator === ";" ? marked.find(({ text }) => text.includes(".")) : comma;
  if (doubtful === undefined) return comma ? "comma" : "point";
  throw new InputError(
    `in ${quoted(doubtful.text)} the mark may be a decimal or may group thousands; name the decimal mark with --decimal comma or --decimal point`,
    doubtful.place,
  );
}

/** The columns that hold a number in most of the last rows that have any. */
function numericColumns(rows: readonly Row[]): number[] {
  const probed = rows.slice(-PROBED_LINES).filter((row) => row.some(({ text }) => isNumeral(text)));
  const counts: number[] = [];
  for (const row of probed)
    row.forEach(({ text }, j) => (counts[j] = (counts[j] ?? 0) + Number(isMeantAsSample(text))));
  return [...counts.keys()].filter((j) => 2 * counts[j] > probed.length);
}

export function readTable(
  content: string | Uint8Array,
  file: string | undefined,
  decimal: DecimalMark | undefined,
): Table {
  const limits = SAMPLE_FILE_LIMITS;
  if (content.length > 2 * limits.characters + 2) refuseSize(`${limits.characters} characters`, { file });
  const whole = decodeText(content, file);
  if (whole.length > limits.characters) refuseSize(`${limits.characters} characters`, { file });
  const all = whole.split("\n", limits.lines + 2);
  if (all.length > limits.lines + 1) refuseSize(`${limits.lines} lines`, { file });
  if (whole.split(/[\s,;|]+/, limits.cells + 2).length > limits.cells + 1)
    refuseSize(`${limits.cells} values`, { file });
  const lines = all
    .map((excerpt, i) => ({
      text: excerpt
        .replace(/(?:^|\s)(?:#(?![A-Z/]+\d?[!?]|N\/?[AV]|#)|##+ |\/\/).*|^\s*%.*/, "")
        .replace(/^(\s*)\[|\][,;]?\s*$(?<=\d\][,;]?\s*)/g, "$1 "),
      place: { file, line: i + 1, excerpt },
    }))
    .filter(({ text }) => /[^\s,;|"]/.test(text));
  const declared = /^"?sep=([^"])/i.exec(lines[0]?.text ?? "")?.[1];
  const separator = declared ?? chooseSeparator(lines, decimal);
  const cells = lines.slice(declared ? 1 : 0).map((line) => split(line, separator));
  const numeric = numericColumns(cells);
  if (numeric.length === 0)
    throw new InputError(lines.length === 0 ? "the file is empty" : "the file has no column of numbers", { file });
  const isSample = (row: Row): boolean => isMeantAsSample(row[numeric[0]]?.text ?? "");
  // A title can start with a number, but it has words where the other samples would be.
  const isTitle = (row: Row): boolean =>
    row.some(
      ({ text }, j) =>
        (numeric.includes(j) || j > numeric[numeric.length - 1]) &&
        j > numeric[0] &&
        /^\p{L}{2}/u.test(text) &&
        !isMeantAsSample(text),
    ) && !numeric.every((j) => isNumeral(row[j]?.text ?? "") && row.length <= (cells.at(-1)?.length ?? 0));
  const first = Math.max(
    0,
    cells.findIndex((row) => isSample(row) && !isTitle(row)),
  );
  const last = cells.findLastIndex((row) => numeric.some((j) => isMeantAsSample(row[j]?.text ?? "")));
  const headings = cells.slice(0, first).reverse();
  const textOf = (row: Row): string => row.map(({ text }) => text).join("\n");
  const repeated = new Set(headings.map(textOf));
  const rows = cells.slice(first, last + 1).filter((row) => isSample(row) || !repeated.has(textOf(row)));
  return {
    headings,
    rows,
    numeric,
    mark:
      decimal ??
      chooseMark(
        rows.flatMap((row) => numeric.flatMap((j) => row[j] ?? [])),
        separator,
      ),
  };
}
