import { orderFinding, type Finding } from "../analysis/claims.js";

/** Tests `order` and `orderAtLeast`, where they are claimed. */
export function orderFindings(
  claims: { readonly order?: number; readonly orderAtLeast?: number },
  actual: { readonly order: number; readonly isBound?: boolean },
): Finding[] {
  return (["order", "orderAtLeast"] as const).flatMap((key) =>
    claims[key] === undefined ? [] : orderFinding(key, claims[key], actual),
  );
}
