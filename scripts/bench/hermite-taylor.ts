export function benchHermiteTaylor(): void {}
