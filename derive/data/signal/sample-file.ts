import { InputError } from "../../../symbolic/errors.js";
import { quoted, suggestion } from "../../recipe/suggest.js";
import { checkChoice, checkWhole, indexOfLeast, type ComplexNumber } from "../doubles.js";
import { SAMPLE_FILE_LIMITS, type Cell, type Row } from "./cells.js";
import { isMissing, isNumeral, readNumeral, type DecimalMark } from "./numerals.js";
import { readTable, type Table } from "./table.js";

export interface SampleFileOptions {
  /** The name that errors show. */
  readonly file?: string;
  /** The samples' column: a heading, or a number from 1. */
  readonly column?: string | number;
  /** The column of imaginary parts. */
  readonly imaginary?: string | number;
  /** The column of times, or "none". */
  readonly time?: string | number;
  /** Needed only where the file could be read both ways. */
  readonly decimal?: DecimalMark;
  /** Leave out the first `skip` rows of samples, then take one in `every`, up to `count`. */
  readonly skip?: number;
  readonly every?: number;
  readonly count?: number;
}

export interface SampleFile {
  readonly samples: readonly ComplexNumber[];
  /** The time between these samples. Without a column of times, rows are one unit apart. */
  readonly spacing: number;
  /** Which lines and columns were read. */
  readonly description: string;
}

const TIME_HEADING = /^(?:t|time\w*|seconds?|secs?|zeit|temps|tiempo|tempo|tijd)(?![\p{L}\d])|^t_/iu;
const COUNTER_HEADING = /^(?:[ijkn#]|index|idx|no\.?|nr\.?|row|step|)$/i;
const [REAL_HEADING, IMAGINARY_HEADING] = [/^re(?:al)?(?![a-z])/i, /^im(?:ag(?:inary)?)?(?![a-z])/i];
/** Rounded times may be off by this part of a step. A missing or repeated row is off by more. */
const JITTER = 0.35;

function numberIn(row: Row, column: number, { mark }: Table): ComplexNumber {
  const cell: Cell = row[column] ?? {
    text: "",
    place: { ...row[0].place, column: (row[0].place.excerpt?.length ?? 0) + 1 },
  };
  const value = readNumeral(cell.text, mark);
  if (value !== undefined && Number.isFinite(value.re) && Number.isFinite(value.im)) return value;
  const fault = (): string => {
    if (value !== undefined) return `${quoted(cell.text)} is past the range of doubles`;
    if (cell.text === "" || isMissing(cell.text))
      return `a value is missing in column ${column + 1}; the samples must have no gaps, so fill it, or take a part with --skip and --count`;
    return isNumeral(cell.text)
      ? `${quoted(cell.text)} does not use the decimal ${mark}, as the other numbers do`
      : `${quoted(cell.text)} is not a number`;
  };
  throw new InputError(fault(), cell.place);
}

/** The row at which some times stop rising in equal steps, if there is one. */
function unevenRow(times: readonly number[]): number | undefined {
  const step = (times[times.length - 1] - times[0]) / (times.length - 1);
  const jumps = times.map((t, k) => (k === 0 ? 0 : Math.abs(t - times[k - 1] - step)));
  const drifts = times.map((t, k) => Math.abs(t - times[0] - k * step));
  if (!(step > 0))
    return Math.max(
      1,
      times.findIndex((t, k) => k > 0 && t <= times[k - 1]),
    );
  const faults = [jumps, drifts].find((errors) => errors.some((error) => error > JITTER * step));
  return faults && indexOfLeast(faults.map((error) => -error));
}

interface Columns {
  readonly value: number;
  readonly imaginary?: number;
  readonly time?: number;
}

function chooseColumns(
  table: Table,
  rows: readonly Row[],
  names: readonly string[],
  options: SampleFileOptions,
): Columns {
  const { numeric, mark } = table;
  const place = { file: options.file };
  const [value, imaginary, time] = [
    options.column,
    options.imaginary,
    options.time === "none" ? undefined : options.time,
  ].map((key) => {
    if (key === undefined) return undefined;
    const named = names.findIndex((name) => name.toLowerCase() === String(key).trim().toLowerCase());
    if (named >= 0 && typeof key === "string") return named;
    if (/^[1-9]\d*$/.test(String(key)) && Number(key) <= rows[0].length) return Number(key) - 1;
    throw new InputError(
      `there is no column ${quoted(String(key))}${
        suggestion(
          String(key),
          names
            .slice(0, 100)
            .filter(Boolean)
            .map((name) => quoted(name).slice(1, -1)),
        ) || `; they are numbered from 1 to ${rows[0].length}`
      }`,
      place,
    );
  });
  const valuesIn = (j: number): number[] => rows.map((row) => readNumeral(row[j]?.text ?? "", mark)?.re ?? NaN);
  const rises = (j: number): boolean => valuesIn(j).every((t, k, all) => k === 0 || !(t < all[k - 1]));
  const free = numeric.filter((j) => ![value, imaginary, time].includes(j));
  const hasSpare = free.length > (value === undefined ? 1 : 0);
  const named = (pattern: RegExp, among: readonly number[]): number | undefined =>
    among.find((j) => pattern.test(names[j] ?? ""));
  const guessed = !hasSpare
    ? undefined
    : (named(TIME_HEADING, free) ??
      (free[0] === numeric[0] && !REAL_HEADING.test(names[free[0]] ?? "") && rises(free[0]) ? free[0] : undefined));
  const clock = options.time === undefined ? guessed : time;
  const isCounter = (j: number): boolean =>
    COUNTER_HEADING.test(names[j] ?? "") && valuesIn(j).every((k, row, all) => k === all[0] + row);
  const others = free.filter((j) => j !== clock);
  const rest = others.length > 1 ? others.filter((j) => j > others[0] || !isCounter(j)) : others;
  if (value !== undefined || rest.length === 1) return { value: value ?? rest[0], imaginary, time: clock };
  const [re, im] = [named(REAL_HEADING, rest), named(IMAGINARY_HEADING, rest)];
  if (rest.length === 2 && re !== undefined && im !== undefined) return { value: re, imaginary: im, time: clock };
  if (rest.length === 0) throw new InputError("no column is left for the samples", place);
  const choices = rest.slice(0, 8).map((j) => (names[j] ? `${j + 1} (${quoted(names[j])})` : j + 1));
  throw new InputError(
    `the samples could be in column ${choices.join(" or ")}${rest.length > 8 ? " or another" : ""}; choose with --column, and with --imaginary for complex samples`,
    place,
  );
}

/** Equally spaced samples from the text or bytes of a CSV or plain text file, as a person or a spreadsheet saved it. */
export function readSamples(content: string | Uint8Array, options: SampleFileOptions = {}): SampleFile {
  const { file, decimal, skip = 0, every = 1, count = SAMPLE_FILE_LIMITS.cells } = options;
  for (const [name, value, least] of [
    ["skip", skip, 0],
    ["every", every, 1],
    ["count", count, 2],
  ] as const)
    checkWhole(value, least, SAMPLE_FILE_LIMITS.cells, name);
  const read = readTable(content, file, decimal && checkChoice<DecimalMark>(decimal, ["point", "comma"], "decimal"));
  const isOneLine = read.rows.length === 1;
  const table = isOneLine
    ? { ...read, headings: [], numeric: [0], rows: read.rows[0].slice(read.numeric[0]).map((cell) => [cell]) }
    : read;
  const rows = table.rows.filter((_, k) => k >= skip && (k - skip) % every === 0).slice(0, count);
  if (rows.length < 2)
    throw new InputError(`at least 2 samples are needed, and there ${rows.length === 1 ? "is 1" : "are none"}`, {
      file,
    });
  const width = (table.numeric.at(-1) as number) + 1;
  const candidates = table.headings
    .slice(0, 3)
    .filter((row) => row.length >= width && row.length <= rows[0].length + 1)
    .map((row) => row.map(({ text }) => text));
  const names = candidates.find((row) => row.some((name) => TIME_HEADING.test(name))) ?? candidates[0] ?? [];
  const { value, imaginary, time } = chooseColumns(table, rows, names, options);
  const samples = rows.map((row) => {
    const z = numberIn(row, value, table);
    return imaginary === undefined ? z : { re: z.re, im: z.im + numberIn(row, imaginary, table).re };
  });
  const times = rows.map((row, k) => (time === undefined ? k * every : numberIn(row, time, table).re));
  const uneven = unevenRow(times);
  if (time !== undefined && uneven !== undefined)
    throw new InputError(
      `the times must rise in equal steps, but here ${times[uneven - 1]} is followed by ${times[uneven]}; if these are not times, use --time none`,
      rows[uneven][time].place,
    );

  const label = (j: number): string => (names[j] ? quoted(names[j]) : `column ${j + 1}`);
  const [from, to] = [rows[0], rows[rows.length - 1]].map((row) => row[0].place.line);
  const source = isOneLine
    ? `line ${from}`
    : `${label(value)}${imaginary === undefined ? "" : ` and ${label(imaginary)}`}, lines ${from} to ${to}`;
  return {
    samples,
    spacing: Number(((times[times.length - 1] - times[0]) / (times.length - 1)).toPrecision(13)),
    description: `${samples.length} samples from ${source}, ${time === undefined ? "without times" : `with times from ${label(time)}`}`,
  };
}
