import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { Locator } from "playwright-core";

/** In ms. No machine should need it. */
export const patience = 40_000;

/** Repeats the check until it throws no more. */
export async function eventually(check: () => unknown): Promise<void> {
  const end = performance.now() + patience;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (performance.now() > end) {
        throw error;
      }
    }
    await sleep(40);
  }
}

/** Waits until the element's text is this, or matches it. */
export function shows(locator: Locator, expected: string | RegExp): Promise<void> {
  return eventually(async () => {
    const text = (await locator.textContent()) ?? "";
    if (typeof expected === "string") {
      assert.equal(text, expected);
    } else {
      assert.match(text, expected);
    }
  });
}
