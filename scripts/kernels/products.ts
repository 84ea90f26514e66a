/**
 * A heap's `subtractProduct` in WebAssembly's text form: C −= A·B for real and complex matrices.
 *
 * A vector holds two doubles: two rows of a real column, or one complex entry. C is covered with tiles whose sums fit
 * in eight registers, the largest first.
 */

interface Tile {
  /** Its height in vectors. A half is one real row. */
  readonly vectors: number;
  readonly columns: number;
  /** Doubles in an entry: 1 if real, 2 if complex. */
  readonly width: number;
}

const each = (count: number, line: (k: number) => string): string =>
  Array.from({ length: Math.ceil(count) }, (_, k) => line(k)).join("\n");
const get = (name: string): string => `(local.get $${name})`;
const advance = (name: string, by: string): string => `(local.set $${name} (i32.add ${get(name)} ${by}))`;
/** The address `column` columns to the right of another. */
const inColumn = (name: string, column: number): string =>
  column === 0 ? get(name) : `(i32.add ${get(name)} ${get(`stride${column}`)})`;

/** Sum number (v, p) gathers vector v of A times part p of a row of B. A complex entry has two parts. */
function sumName({ vectors }: Tile, v: number, part: number): string {
  return `sum${part * Math.ceil(vectors) + v}`;
}

/** One step along the depth: a column of A times a row of B. */
function accumulate(tile: Tile, load: string): string {
  const { vectors, columns, width } = tile;
  const addPart = (part: number): string => `
    (local.set $factor (v128.load64_splat offset=${8 * (part % width)} ${inColumn("fromB", Math.floor(part / width))}))
    ${each(vectors, (v) => {
      const sum = sumName(tile, v, part);
      return `(local.set $${sum} (f64x2.add ${get(sum)} (f64x2.mul ${get(`a${v}`)} ${get("factor")})))`;
    })}`;
  return `
    ${each(vectors, (v) => `(local.set $a${v} (${load} offset=${16 * v} ${get("fromA")}))`)}
    ${each(columns * width, addPart)}`;
}

/** The product in one vector of C. For complex entries, a·(re + i·im) = a·re + (−a.im·im, a.re·im). */
function product(tile: Tile, v: number, column: number): string {
  if (tile.width === 1) return get(sumName(tile, v, column));
  const [timesRe, timesIm] = [0, 1].map((part) => get(sumName(tile, v, 2 * column + part)));
  const swapped = `(i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 ${timesIm} ${timesIm})`;
  return `(f64x2.add ${timesRe} (f64x2.mul ${swapped} ${get("signs")}))`;
}

/** Works down the columns at hand with one size of tile, for as long as it fits. */
function tilesDown(tile: Tile): string {
  const { vectors, columns, width } = tile;
  const bytes = `(i32.const ${16 * vectors})`;
  const load = vectors < 1 ? "v128.load64_zero" : "v128.load";
  const subtract = (v: number, column: number): string => {
    const store = vectors < 1 ? "v128.store64_lane 0" : `v128.store offset=${16 * v}`;
    const old = `(${load} offset=${16 * v} ${get("toC")})`;
    return `(${store} ${get("toC")} (f64x2.sub ${old} ${product(tile, v, column)}))`;
  };
  return `
    (block $full (loop $tiles
      (br_if $full (i32.gt_s (i32.add ${get("row")} ${bytes}) ${get("rows")}))
      ${each(Math.ceil(vectors) * columns * width, (k) => `(local.set $sum${k} ${get("zero")})`)}
      (local.set $fromA (i32.add ${get("a")} ${get("row")}))
      (local.set $fromB ${get("b")})
      (loop $depth
        ${accumulate(tile, load)}
        ${advance("fromA", get("stride1"))}
        ${advance("fromB", `(i32.const ${8 * width})`)}
        (br_if $depth (i32.ne ${get("fromB")} ${get("endB")})))
      (local.set $toC (i32.add ${get("c")} ${get("row")}))
      ${each(columns, (column) => `${each(vectors, (v) => subtract(v, column))} ${advance("toC", get("stride1"))}`)}
      ${advance("row", bytes)}
      (br $tiles)))`;
}

/** Works across C, this many columns at a time, for as long as they last. */
function columnsAcross(width: number, columns: number, heights: readonly number[]): string {
  return `
    (block $done (loop $columns
      (br_if $done (i32.lt_s ${get("columns")} (i32.const ${columns})))
      (local.set $row (i32.const 0))
      (local.set $endB (i32.add ${get("b")} ${get("depth")}))
      ${heights.map((vectors) => tilesDown({ vectors, columns, width })).join("")}
      ${advance("b", get(`stride${columns}`))}
      ${advance("c", get(`stride${columns}`))}
      ${advance("columns", `(i32.const ${-columns})`)}
      (br $columns)))`;
}

/** The depth is at least 1. Places, rows and the depth are first turned into bytes. */
function kernel(width: number, passes: readonly string[]): string {
  const scale = (local: string, from: string, factor: number): string =>
    `(local.set $${local} (i32.mul ${get(from)} (i32.const ${factor})))`;
  const locals = (kind: string, type: string, names: string): string =>
    names.replace(/\w+/g, (local) => `(${kind} $${local} ${type})`);
  return `
    ${locals("param", "i32", "c a b rows columns depth stride")}
      ${locals("local", "i32", "row fromA fromB endB toC stride1 stride2 stride3 stride4")}
      ${locals("local", "v128", `zero signs factor ${each(4, (v) => `a${v}`)} ${each(8, (k) => `sum${k}`)}`)}
      (local.set $signs (v128.const f64x2 -1 1))
      ${["c", "a", "b"].map((place) => scale(place, place, 8)).join("")}
      ${["rows", "depth"].map((count) => scale(count, count, 8 * width)).join("")}
      ${each(4, (k) => scale(`stride${k + 1}`, "stride", 8 * (k + 1)))}
      ${passes.join("")}`;
}

/** The parameters and the body of each function. */
export const PRODUCT_FUNCTIONS: Readonly<Record<string, string>> = {
  real: kernel(1, [columnsAcross(1, 4, [2, 1, 0.5]), columnsAcross(1, 1, [4, 1, 0.5])]),
  complex: kernel(2, [columnsAcross(2, 2, [2, 1]), columnsAcross(2, 1, [4, 1])]),
};
