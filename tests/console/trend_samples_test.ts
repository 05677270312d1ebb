import assert from "node:assert/strict";
import { test } from "node:test";
import type { Samples } from "../../console/src/api/types";
import { Capture, mostSamples } from "../../console/src/trends/capture";
import { cell, toCsv } from "../../console/src/trends/csv";
import { indexAt, seriesOf } from "../../console/src/trends/series";

/** The samples with these numbers, 10 ms apart. */
function answer(first: number, last: number, more: Partial<Samples> = {}): Samples {
  const samples = Array.from({ length: last - first + 1 }, (_, index) => {
    const scan = first + index;
    return { scan, time_ns: (scan - 1) * 1e7, values: [String(-scan)], numbers: [-scan] };
  });
  return { state: "running", trigger: null, first, last, samples, ...more };
}

const numbersOf = (capture: Capture) => capture.samples.map((sample) => sample.number);

test("a cell is never a formula, and a number stays a number", () => {
  for (const formula of ["=1+1", "+1", "-Inf", "-1+1", "@SUM(A1)", " =1", "＝1"]) {
    assert.equal(cell(formula), `'${formula}`);
  }
  for (const text of ["-5", "-1.5E-20", "-9223372036854775808", "TRUE", "T#-1s", "%IX0.1", ""]) {
    assert.equal(cell(text), text);
  }
});

test("cells are quoted as RFC 4180 says", () => {
  assert.equal(cell("m[1,2]"), '"m[1,2]"');
  assert.equal(cell('a"b'), '"a""b"');
  assert.equal(cell("a\nb"), '"a\nb"');
  assert.equal(cell("a;=1"), '"a;=1"');
  assert.equal(cell("\t=1"), `"'\t=1"`);
});

test("times have the decimals that they need", () => {
  const samples = [0, 100_000, 10_000_000, 1_000_250_000, 3.1536e16].map((time_ns, number) => ({
    ...{ number, time_ns },
    ...{ scan: 1, values: [], numbers: [] },
  }));
  assert.equal(toCsv([], samples), "scan,time_ms\r\n1,0\r\n1,0.1\r\n1,10\r\n1,1000.25\r\n1,31536000000\r\n");
});

test("lost samples are an empty row, and a break in the line", () => {
  const capture = new Capture(undefined);
  capture.add(answer(1, 2));
  capture.add(answer(6, 6));
  assert.equal(capture.lost, 3);
  assert.equal(toCsv(["=a"], capture.samples), "scan,time_ms,'=a\r\n1,0,-1\r\n2,10,-2\r\n,,\r\n6,50,-6\r\n");
  const series = seriesOf(capture.samples, 0);
  assert.deepEqual(series.gaps, [{ min: 0.01, max: 0.05 }]);
  const scansAt = [-1, 0.009, 0.01, 0.011, 0.049, 0.05].map((time) => series.samples[indexAt(series, time)]?.scan);
  assert.deepEqual(scansAt, [1, 1, 2, undefined, undefined, 6]);
});

test("with a trigger only the samples around it are kept, and it is done when all have come", () => {
  const capture = new Capture({ name: "a", edge: "rising", level: "1", before: 2, after: 3 });
  capture.add(answer(1, 10, { state: "waiting" }));
  assert.deepEqual(numbersOf(capture), [8, 9, 10]);
  assert.ok(capture.add({ ...answer(48, 50), state: "done", trigger: 50, last: 53 }));
  assert.notEqual(capture.state, "done");
  assert.ok(!capture.add(answer(50, 53, { state: "done", trigger: 50 })));
  assert.deepEqual([numbersOf(capture), capture.lost, capture.state], [[48, 49, 50, 51, 52, 53], 0, "done"]);
});

test("without a trigger the oldest samples go", () => {
  const capture = new Capture(undefined);
  capture.add(answer(1, mostSamples + 5));
  assert.deepEqual([capture.samples.length, capture.samples[0]?.number], [mostSamples, 6]);
});
