export function benchData(): void {}
