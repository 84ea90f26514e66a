export function benchApproximants(): void {}
