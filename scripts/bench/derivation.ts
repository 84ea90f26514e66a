export function benchDerivation(): void {}
