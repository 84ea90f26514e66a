export function benchSolvers(): void {}
