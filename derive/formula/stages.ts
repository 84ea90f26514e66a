import { algebraics, compare, type Algebraic } from "../../symbolic/algebraic/algebraic.js";
import { exact, isConstant, simplify, type Exact } from "../../symbolic/exact.js";
import { formatExact } from "../../symbolic/expression/from-exact.js";
import { range } from "../../symbolic/field.js";
import { solveMatrix, type Matrix } from "../../symbolic/linear-system.js";
import { isRational } from "../../symbolic/rational.js";
import { distinctNodes, isWhole, sameNode, sortSamples, type Relation, type Sample } from "./sample.js";

/** Which points a step starts from, which it finds, and how it moves on. */
export interface Stepping {
  /** The known points, ascending, then the unknown ones. */
  readonly nodes: readonly Exact[];
  readonly knownCount: number;
  readonly advance: Algebraic;
  /** For each known point, the point whose value it takes in the next step. The last is the step's result. */
  readonly successors: readonly number[];
}

/**
 * A scheme solved for its unknown values. With k = knownCount,
 * Y(k + i) = Σ_d Σ_j weights[d][i][j]·hᵈ·y⁽ᵈ⁾(point j), where weights[0] is zero at the unknown points.
 */
export interface StageSystem extends Stepping {
  readonly weights: readonly Matrix<Exact>[];
  /** The point that holds a tableau's embedded result. */
  readonly embedded?: number;
}

/** Why some formulas make no stepping scheme. */
export interface NoScheme {
  readonly reason: string;
}

const MOST_KNOWN_POINTS = 128;

/** The points of a step, from the formulas' nodes alone. */
function steppingOf(
  formulas: readonly { target: Sample; terms: readonly Sample[] }[],
  stated?: Algebraic,
): Stepping | NoScheme {
  const samples = formulas.flatMap(({ target, terms }) => [target, ...terms]);
  if (!samples.some(({ derivative }) => derivative === 1))
    return { reason: "no formula uses f, so nothing ties them to y' = f" };
  const targets = distinctNodes(
    formulas.filter(({ target }) => target.derivative === 0).map(({ target }) => target.node),
  );
  if (formulas.filter(({ target }) => target.derivative === 0).length > targets.length) {
    return { reason: "two formulas give y at one node; write a predictor and its corrector as a tableau" };
  }
  const others = distinctNodes(samples.map(({ node }) => node)).filter(
    (node) => !targets.some((target) => sameNode(target, node)),
  );
  const ranked = [...others.filter(isConstant).sort(compare), ...others.filter((node) => !isConstant(node))];
  const knownCount = ranked.length - (formulas.length - targets.length);
  const [known, unknown] = [ranked.slice(0, Math.max(0, knownCount)), [...targets, ...ranked.slice(knownCount)]];
  const latest = known.findLast(isConstant);
  if (latest === undefined) return { reason: "no node is left to be known from earlier steps" };
  const end = unknown.filter(isRational).filter(isWhole).sort(compare).at(-1);
  const advance = stated ?? (end && algebraics.sub(end, latest));
  if (advance === undefined || algebraics.sign(advance) <= 0)
    return { reason: "no unknown node is a whole number past the known ones" };
  if (stated === undefined && !isWhole(advance)) {
    return {
      reason: `no formula gives the value at ${formatExact(latest)}; if earlier steps give it, say so with advance: ${formatExact(advance)}`,
    };
  }

  // A known value was an unknown one some steps ago, and is carried through the nodes between.
  const carried: Exact[] = [];
  for (const node of known) {
    const lags = unknown
      .map((other) => simplify(exact.div(exact.sub(other, node), advance)))
      .filter(isRational)
      .filter(isWhole);
    const lag = Math.min(...lags.map(Number).filter((steps) => steps > 0));
    if (lag > MOST_KNOWN_POINTS)
      return {
        reason: `no formula, in this step or the ${MOST_KNOWN_POINTS} before it, gives the value at ${formatExact(node)}`,
      };
    carried.push(
      node,
      ...range(lag - 1).map((k) => simplify(exact.add(node, exact.mul(exact.fromInteger(k + 1), advance)))),
    );
  }
  const ascending = (list: readonly Exact[]): Exact[] =>
    sortSamples(list.map((node) => ({ derivative: 0, node }))).map(({ node }) => node);
  const before = distinctNodes(carried);
  const history = [...before.filter((node) => !isConstant(node)), ...ascending(before.filter(isConstant))];
  const nodes = [...history, ...ascending(unknown)];
  const successors = history.map((node) => nodes.findIndex((other) => sameNode(other, exact.add(node, advance))));
  return { nodes, knownCount: history.length, advance, successors };
}

/** The stepping of a tableau's formulas: the start, then one point for each formula. */
function tableauStepping(formulas: readonly { target: Sample }[]): Stepping & { embedded?: number } {
  const result = formulas.findIndex(({ target }) => target.stage === undefined) + 1;
  const nodes = [exact.zero, ...formulas.map(({ target }) => target.node)];
  return {
    nodes,
    knownCount: 1,
    advance: algebraics.one,
    successors: [result],
    ...(result < formulas.length && { embedded: result + 1 }),
  };
}

/** Solves the formulas for y at the unknown points. */
export function stageSystemOf(formulas: readonly Relation[], stated?: Algebraic): StageSystem | NoScheme {
  const isTableau = formulas[0].target.stage !== undefined;
  const stepping = isTableau ? tableauStepping(formulas) : steppingOf(formulas, stated);
  if ("reason" in stepping) return stepping;
  const { nodes, knownCount } = stepping;
  const pointOf = ({ node, stage }: Sample): number =>
    isTableau
      ? (stage ?? 0)
      : nodes.includes(node)
        ? nodes.indexOf(node)
        : nodes.findIndex((other) => sameNode(other, node));
  const highest = Math.max(
    1,
    ...formulas.flatMap(({ target, terms }) => [target, ...terms].map(({ derivative }) => derivative)),
  );

  // Each row reads Σ onLeft·Y(unknown) = Σ onRight·sample, with the samples of each derivative side by side.
  const onLeft = formulas.map(() => formulas.map(() => exact.zero));
  const onRight = formulas.map(() => range((highest + 1) * nodes.length).map(() => exact.zero));
  formulas.forEach(({ target, terms }, i) => {
    const place = (derivative: number, point: number, coefficient: Exact): void => {
      if (derivative === 0 && point >= knownCount) onLeft[i][point - knownCount] = exact.neg(coefficient);
      else onRight[i][derivative * nodes.length + point] = coefficient;
    };
    place(target.derivative, isTableau ? i + 1 : pointOf(target), exact.neg(exact.one));
    for (const term of terms) place(term.derivative, pointOf(term), term.coefficient);
  });
  const own = onLeft.map((row) => row.findIndex((entry) => !exact.isZero(entry)));
  const isSolved = formulas.every(
    ({ target }, i) => target.derivative === 0 && onLeft[i].filter((entry) => !exact.isZero(entry)).length === 1,
  );
  const solved = isSolved
    ? own.map((_, i) => onRight[own.indexOf(i)])
    : solveMatrix(exact, onLeft, onRight)?.map((row) => row.map(simplify));
  if (solved === undefined) return { reason: "the formulas do not determine y at the unknown nodes as h tends to 0" };
  return {
    ...stepping,
    weights: range(highest + 1).map((d) => solved.map((row) => row.slice(d * nodes.length, (d + 1) * nodes.length))),
  };
}
