const MOST_REPORTED = 5;

/** The lines that hold one named number each: `const NAME = …` and `…, // label = exact value`. */
function coefficientLines(source: string): Map<string, string> {
  const found = new Map<string, string>();
  for (const line of source.split("\n")) {
    const name =
      /^(?:export )?const (\w+)(?:: [^=]+)? = (?!\(|$)/.exec(line)?.[1] ?? /^\s*\S.*, \/\/ (.+?) [=≈] /.exec(line)?.[1];
    if (name !== undefined && !found.has(name)) found.set(name, line.trim());
  }
  return found;
}

const shortened = (line: string | undefined): string =>
  line === undefined ? "nothing" : line.length > 120 ? `${line.slice(0, 120)}…` : line;

/** How a saved module differs from a fresh one: by coefficient where possible, and otherwise by its first changed line. */
export function differences(saved: string, fresh: string): string[] {
  if (saved === fresh) return [];
  const [before, after] = [coefficientLines(saved), coefficientLines(fresh)];
  const changed = [...new Set([...after.keys(), ...before.keys()])].filter(
    (name) => before.get(name) !== after.get(name),
  );
  const describe = (what: string, was: string | undefined, now: string | undefined): string =>
    `${what} differs\n    saved:   ${shortened(was)}\n    derived: ${shortened(now)}`;
  if (changed.length > 0) {
    const more = changed.length > MOST_REPORTED ? [`${changed.length - MOST_REPORTED} more coefficients differ`] : [];
    return [
      ...changed
        .slice(0, MOST_REPORTED)
        .map((name) => describe(`coefficient ${name}`, before.get(name), after.get(name))),
      ...more,
    ];
  }
  const [savedLines, freshLines] = [saved.split("\n"), fresh.split("\n")];
  const first = [...freshLines, undefined].findIndex((line, i) => line !== savedLines[i]);
  return [describe(`line ${first + 1}`, savedLines[first], freshLines[first])];
}
