import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { derive, plot, run, show, toHtml, toLatex, toSvg } from "../../../derive/index.js";
import { escapeLatex, proseToLatex } from "../../../derive/render/latex-text.js";
import { piecesOf, pieceWidth } from "../../../derive/render/line-breaks.js";
import { toMathMl } from "../../../derive/render/mathml.js";
import { exact } from "../../../symbolic/exact.js";
import { evaluateExact } from "../../../symbolic/expression/evaluate.js";
import { parseExpression } from "../../../symbolic/expression/parse.js";
import { printExpression } from "../../../symbolic/expression/print.js";
import { binary, integer, negated } from "../../../symbolic/expression/syntax.js";

const HOSTILE = '</script><img src=x onerror="1"> \\input{../x} $%#&_^^5c */';
const hostile = () => derive({ name: HOSTILE, citation: HOSTILE, formulas: ["y(1) from y(0), f(1)"] });
const BLOCK_9 = { interpolate: [0], collocate: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] };

describe("LaTeX", () => {
  it("prints Ramos's method as the journal does", () => {
    const text = toLatex(derive("ramos-2017"));
    expect(text).toContain(
      String.raw`y_{n+2} &= y_{n} + \frac{h}{15} \left(2 f_{n} + 9 f_{n+r} + 8 f_{n+1} + 9 f_{n+s} + 2 f_{n+2}\right)`,
    );
    expect(text).toContain(
      String.raw`R(z) &= \frac{90 + 90 z + 39 z^{2} + 9 z^{3} + z^{4}}{90 - 90 z + 39 z^{2} - 9 z^{3} + z^{4}}`,
    );
    expect(text).toMatch(/Matrix form[^]*\\begin\{array\}\{c\|ccccc\}/);
    expect(text).toMatch(/^[\n -~]*$/);
  });

  it("gives a matrix that is too wide for the page in blocks of columns", () => {
    const text = toLatex(derive(BLOCK_9));
    const spans = [...text.matchAll(/M_\{1\}\(1\{:\}9, (\d+)(?:\{:\}(\d+))?\)/g)].map(([, from, to = from]) => [
      +from,
      +to,
    ]);
    expect(spans.length).toBeGreaterThan(1);
    expect([...spans.map(([from]) => from), 11]).toEqual([1, ...spans.map(([, to]) => to + 1)]);
  });

  it("keeps a name as text", () => {
    expect(toLatex(hostile())).not.toMatch(/\\input|\^\^|[^\\][%#]/);
    expect(escapeLatex("Nørsett–Padé, θ ≤ x² 中")).toBe(
      String.raw`N\o{}rsett--Pad\'{e}, $\theta$ $\le$ x${"$"}{}^{2}$ {[}U+4E2D{]}\allowbreak{}`,
    );
    expect(proseToLatex("hᵏ/k! and xᵢ^(j − k)")).toBe("$h{}^{k}/k!$ and $x{}_{i}{}^{j - k}$");
    expect(proseToLatex("On y = 1 it is 2e-3.")).toBe(String.raw`On $y = 1$ it is $2\times 10^{-3}$.`);
    expect(proseToLatex("no pole has Re z ≤ 0, as a rule")).toBe(
      String.raw`no pole has $\operatorname{Re} z \le 0$, as a rule`,
    );
  });

  it("turns any text into balanced ASCII", () => {
    const glyph = fc.oneof(fc.constantFrom(..."\\{}$%#&_^~ z²₀−≤α(),|e1"), fc.string({ unit: "binary", maxLength: 1 }));
    const property = fc.property(fc.array(glyph), fc.constantFrom(escapeLatex, proseToLatex), (glyphs, convert) => {
      const bare = convert(glyphs.join("")).replace(/\\[^a-zA-Z]/g, "");
      const count = (character) => bare.split(character).length - 1;
      expect(bare).toMatch(/^[ -"$'-}]*$/);
      expect([count("{") - count("}"), count("$") % 2]).toEqual([0, 0]);
    });
    fc.assert(property, { seed: 5, numRuns: 500 });
  });
});

describe("breaking formulas", () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 6, withCrossShrink: true },
      { weight: 1, arbitrary: fc.integer({ min: 1, max: 99999 }).map(integer) },
      { weight: 1, arbitrary: tie("tree").map(negated) },
      {
        weight: 9,
        arbitrary: fc.tuple(fc.constantFrom(..."++--**/"), tie("tree"), tie("tree")).map((parts) => binary(...parts)),
      },
    ),
  }));

  it("keeps the value", () => {
    const written = (atom) => (typeof atom === "string" ? atom : ` (${printExpression(atom)}) `);
    const property = fc.property(tree, (expression) => {
      const text = piecesOf(expression, 14).flat().map(written).join("");
      expect(exact.isZero(exact.sub(evaluateExact(parseExpression(text)), evaluateExact(expression)))).toBe(true);
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
  });

  it("fits a long quotient and a long numeral in the room", () => {
    const sum = Array.from({ length: 40 }, (_, k) => `${k + 2}*z^${k}`).join(" + ");
    const pieces = piecesOf(parseExpression(`(${sum})/(${sum}) + ${"7".repeat(300)}`), 30);
    expect(Math.max(...pieces.map(pieceWidth))).toBeLessThan(30);
  });
});

describe("the page", () => {
  it("writes MathML with the brackets that the tree needs", () => {
    expect(toMathMl(parseExpression("2 - (θ_1 - 1)/√3"))).toBe(
      '<mrow><mn>2</mn><mo form="infix">−</mo><mfrac><mrow><msub><mi>θ</mi><mn>1</mn></msub><mo form="infix">−</mo><mn>1</mn></mrow><msqrt><mn>3</mn></msqrt></mfrac></mrow>',
    );
    expect(toMathMl(parseExpression("a - (b + c)*(-d)^2")).replace(/<.*?>/g, "")).toBe("a−(b+c)(−d)2");
  });

  it("holds the recipe, the verdicts, the plots and the source, and loads nothing", () => {
    const page = toHtml(derive("adams-bashforth-2"));
    expect(page).toMatch(
      /name: adams-bashforth-2[^]*<math[^]*A-stable<\/td><td>no<\/td><td>at z = [^]*Order star[^]*export function solve/,
    );
    expect(page).not.toMatch(/<script|<link|\ssrc=|href="[^#]|url\(/);
  });

  it("says why a family has no plots and no source", () => {
    const page = toHtml(derive({ formulas: ["y(1) = y(0) + h*(a*f(0) + (1 - a)*f(1))"] }));
    expect(page).toMatch(/cannot plot while a is symbolic[^]*Emitted source[^]*a is symbolic/);
  });

  it("keeps a name as text, in plots and tables too", async () => {
    const problem = { name: HOSTILE, equations: "y' = -y", initial: 1, span: [0, 1], exact: "exp(-t)" };
    const table = await run([hostile(), "gauss-1"], problem, { steps: [2, 4] });
    for (const markup of [toHtml(hostile()), toHtml(table), toSvg(plot(table))]) {
      expect(markup).toContain("&lt;/script&gt;&lt;img");
      expect(markup).not.toMatch(/<\/script|<img/);
    }
    expect(toLatex(table)).not.toContain("\\input");
  });
});

describe("show", () => {
  it("typesets in a notebook, and prints text elsewhere", () => {
    const [display, log] = [{ html: vi.fn(), svg: vi.fn() }, vi.spyOn(console, "log").mockImplementation(() => {})];
    onTestFinished(() => (log.mockRestore(), vi.unstubAllGlobals()));
    const scheme = derive("radau-iia-1");
    show(scheme);
    vi.stubGlobal("__tslab__", { require: () => ({ display }) });
    show(scheme);
    show(plot(scheme));
    expect(log.mock.calls).toEqual([[expect.stringContaining("y(1) = y(0) + h f(1)")]]);
    expect(display.html.mock.calls).toEqual([[expect.stringContaining("<math")]]);
    expect(display.svg.mock.calls).toEqual([[expect.stringMatching(/^<svg/)]]);
  });
});
