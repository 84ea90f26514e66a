export type { ComplexNumber } from "../../symbolic/numeric/doubles.js";
export type { PoleFit } from "./poles/fit.js";
export type { NearToFarKernel } from "./poles/kernel-kind.js";
export { nearToFarValue, radiationValue } from "./poles/kernel.js";
export { evaluatePolynomialFit, fitPolynomial, type PolynomialFit } from "./poles/polynomial-fit.js";
export { fitPoles, type PoleFitOptions, type SumOfPoles } from "./poles/sum-kind.js";
export {
  evaluateResponse,
  leastSquaresPade,
  nearestPole,
  type ResponseApproximant,
  type ResponseOptions,
} from "./response/pade.js";
export type { FrequencyResponse } from "./response/response-kind.js";
export { helmholtzSquare, squareResonance } from "./response/square.js";
export { sweepResponse } from "./response/sweep.js";
export { energyWeight, solveResponse, taylorCoefficients, type ResponseSystem } from "./response/system.js";
export type { ComplexVector, SparseMatrix } from "./response/vectors.js";
export type { SeriesApproximant } from "./series/series-kind.js";
export { analyzeSignal, type Mode, type SignalAnalysis, type SignalOptions } from "./signal/modes.js";
export { forwardErrors, padeFromSamples, type SampledPade } from "./signal/pade.js";
export { readSamples, type SampleFile, type SampleFileOptions } from "./signal/sample-file.js";
export type { Signal } from "./signal/signal-kind.js";
