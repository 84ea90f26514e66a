import { InputError, type Place } from "../../symbolic/errors.js";
import { type Relation, parseRelation, advancePlace } from "../../symbolic/expression/parse.js";
import { formulaList, SCHEME_LIMITS } from "./formula-syntax.js";
import {
  byName,
  described,
  listOf,
  located,
  mapped,
  mathematics,
  positiveExact,
  record,
  text,
  truthValue,
  wholeNumber,
  type Filled,
  type Located,
  type Read,
} from "./readers.js";
import { COMMON_FIELDS } from "./recipe.js";

const CONJUNCTION = /\sand\s|&&|∧/g;

const nodes = listOf(mathematics(), SCHEME_LIMITS.nodes, 0);
const order = wholeNumber(-1, 1000);

const conditions = mapped(text, (source, place) => {
  const starts = [0, ...[...source.matchAll(CONJUNCTION)].map((match) => match.index + match[0].length)];
  return source.split(CONJUNCTION).map((part, i): Located<Relation> => {
    const relation = parseRelation(part, { place: advancePlace(place, starts[i]) });
    if (relation.operators.length === 0) throw new InputError("expected a range such as 0 < r < 1");
    return { value: relation, place };
  });
});

export const conditionList = mapped(listOf(conditions, 4 * SCHEME_LIMITS.nodes), (lists) => lists.flat());

const parameterName = mapped(mathematics(), ({ value, place }) => {
  if (value.kind !== "name") throw new InputError("expected the name of a parameter");
  return { value: value.name, place };
});

/** Claims that can be made of any R(z). */
export const STABILITY_CLAIMS = {
  order: described("The exact order", order),
  orderAtLeast: order,
  aStable: truthValue,
  lStable: truthValue,
  a0Stable: truthValue,
  alphaDegrees: described("The A(α) angle, tested to the digits given", mathematics()),
  stabilityFunction: described("R(z), as an expression in z", mathematics()),
  numerator: described("R's numerator, ascending", listOf(mathematics(), 200)),
  denominator: described("R's denominator, ascending", listOf(mathematics(), 200)),
};

const claims = record({
  ...STABILITY_CLAIMS,
  embeddedOrder: order,
  stageOrder: order,
  consistent: truthValue,
  zeroStable: truthValue,
  formulaOrders: described("Each formula's order, in the recipe's order", listOf(order, SCHEME_LIMITS.formulas)),
  errorConstants: described(
    "Each formula's error constant, in the recipe's order",
    listOf(mathematics(), SCHEME_LIMITS.formulas),
  ),
});

const tableau = record(
  { A: listOf(located(nodes), SCHEME_LIMITS.nodes), b: located(nodes), c: located(nodes), bEmbedded: located(nodes) },
  ["A", "b"],
);

const optimize = record(
  {
    at: described("The nodes whose formulas' error terms are zeroed", listOf(mathematics(), SCHEME_LIMITS.nodes)),
    where: described("Ranges that pick the solution", conditionList),
    for: described("Solve for these parameters only", listOf(parameterName, SCHEME_LIMITS.nodes)),
  },
  ["at"],
);

/** The keys of the short form that give data, in order of derivative. */
export const DATA_KEYS = ["interpolate", "collocate", "collocate2", "collocate3", "collocate4"] as const;

const SCHEME_FIELDS = {
  ...COMMON_FIELDS,
  interpolate: described("Nodes where the interpolant matches y", nodes),
  collocate: described("Nodes where it matches y′", nodes),
  collocate2: described("Nodes where it matches y″", nodes),
  collocate3: described("Nodes where it matches y‴", nodes),
  collocate4: described("Nodes where it matches the fourth derivative", nodes),
  evaluate: described(
    "One formula for each node, or sample such as f(1)",
    listOf(mathematics({ samples: true }), SCHEME_LIMITS.formulas),
  ),
  formulas: described('Formulas such as "y(1) from y(0), f(1)" or "y(1) = y(0) + h*f(1)"', formulaList),
  tableau: described("A Butcher tableau", located(tableau)),
  basis: described("The functions on which formulas are exact", located(listOf(located(text), SCHEME_LIMITS.samples))),
  set: described("Values of parameters", byName(mathematics())),
  optimize: described("Solves for parameters by zeroing error terms", located(optimize)),
  where: described("The range of symbolic parameters", conditionList),
  advance: described("How far one application moves, in steps", located(positiveExact)),
  tolerance: described("Residuals below this count as zero", positiveExact),
  claims: described("What a paper says, for check", claims),
};

export type SchemeRecipe = Filled<typeof SCHEME_FIELDS, never> & { readonly place: Place };
export type TableauSyntax = Read<typeof tableau>;
export type ConditionSyntax = Read<typeof conditionList>;
export type SchemeClaims = Read<typeof claims>;

export const schemeRecipe = mapped(record(SCHEME_FIELDS), (fields, place): SchemeRecipe => {
  const isShort = DATA_KEYS.some((key) => fields[key]?.length);
  const forms = [isShort || fields.evaluate, fields.formulas, fields.tableau].filter(Boolean).length;
  if (forms > 1) throw new InputError("use one form only: interpolate and collocate, or formulas, or tableau");
  if (!isShort && !fields.formulas && !fields.tableau)
    throw new InputError("a recipe needs interpolate and collocate, or formulas, or a tableau");
  return { ...fields, place: { file: place.file } };
});
