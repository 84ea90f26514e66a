import { createServer } from "node:http";
import { afterAll, beforeAll, expect, it } from "vitest";
import { derive, emit } from "../../../../derive/index.js";
import { toJavaScript } from "../../../../scripts/bench/measure.js";
import { launchBrowser } from "../../../support/browser.js";

const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
const PAGES = {
  "/plain": {},
  "/isolated": ISOLATED,
  "/barred": { ...ISOLATED, "Content-Security-Policy": "worker-src 'none'" },
};

/** The slowest mode of a ring of 60 cells, which decays at 2 − 2·cos(2π/60). The ring makes the factors sparse. */
const PROGRAM = `(async () => {
  const { solveParallel } = await import("/solver.js");
  const cells = [...Array(60).keys()];
  const entries = cells.flatMap((i) => [[i, i, -2], [i, (i + 1) % 60, 1], [(i + 1) % 60, i, 1]]);
  const y0 = cells.map((i) => Math.cos((2 * Math.PI * i) / 60));
  const { y, workers, fallback } = await solveParallel({ N: { size: 60, entries }, y0, t0: 0, t1: 50 }, { steps: 2, workers: 2 });
  return { value: y[2][0], workers, fallback };
})()`;
const value = expect.closeTo(Math.exp(-50 * (2 - 2 * Math.cos(Math.PI / 30))), 11);

let browser;
let server;

beforeAll(async () => {
  const solver = toJavaScript(emit(derive("best-uniform-14")));
  server = createServer(({ url }, response) => {
    const isSolver = url === "/solver.js";
    response.writeHead(200, { "Content-Type": isSolver ? "text/javascript" : "text/html", ...PAGES[url] });
    response.end(isSolver ? solver : "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

async function runIn(path) {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
  return page.evaluate(PROGRAM);
}

it("solveParallel uses the workers of an isolated page", async () => {
  expect(await runIn("/isolated")).toEqual({ value, workers: 2 });
});

it("solveParallel runs on one thread in any other page, and says why", async () => {
  expect(await runIn("/plain")).toEqual({ value, workers: 1, fallback: expect.stringMatching(/no shared memory/) });
});

it("solveParallel rejects if the page stops its workers", async () => {
  await expect(runIn("/barred")).rejects.toThrow(/a worker failed: the page did not let it start/);
});
