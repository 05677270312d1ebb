import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { connect } from "node:tls";
import { answer, browserTests, button, go, inspect, state, stopButton, valueOf } from "./browser";
import { Process } from "./controller";
import { counter } from "./programs";
import { eventually, shows } from "./waiting";

browserTests("Access", {
  "a token leaves the address, and lasts for the tab until it is revoked": async ({ page, controller, open }) => {
    const policy = (await page.goto(controller.url))?.headers()["content-security-policy"] ?? "";
    assert.match(policy, /default-src 'none'.*frame-ancestors 'none'/);
    assert.doesNotMatch(policy, /unsafe|\*|https?:|data:/);
    await page.getByLabel("Token").fill("0123");
    await page.keyboard.press("Enter");
    await shows(page.getByRole("alert"), /unknown or revoked/);

    await open("view");
    await shows(state(page), "EMPTY");
    await page.goBack();
    assert.doesNotMatch(page.url(), /token/);
    await page.reload();
    await shows(state(page), "EMPTY");
    const other = await page.context().newPage();
    await other.goto(controller.url);
    await other.getByLabel("Token").waitFor();
    await other.getByRole("link", { name: "Licences" }).click();
    await shows(other.locator("body"), /preact.*MIT.*uplot.*MIT/s);
    await other.close();

    await controller.takt("token", "revoke", "view-1");
    await shows(page.getByRole("alert"), /unknown or revoked/);
    assert.equal(await page.evaluate(() => sessionStorage.length + localStorage.length + document.cookie.length), 0);
  },

  "a view token sees values, and is told why it cannot act": async ({ page, controller, open }) => {
    await controller.load(counter);
    await open("view");
    for (const control of [
      stopButton(page),
      button(page, "Start…"),
      button(page, "Reset…"),
      button(page, "Save now"),
    ]) {
      assert.ok(await control.isDisabled());
      await control.click({ force: true });
      await control.getByText("Needs the role operate; this token has view").waitFor();
    }
    await go(page, "Variables");
    await shows(valueOf(page, "main.level"), "7");
    await inspect(page, "main.level");
    await page.getByLabel("New value").fill("8");
    await shows(answer(page, "Write"), /Needs the role operate/);
    await shows(answer(page, "Force"), /Needs the role engineer/);
    await answer(page, "Force").click({ force: true });
    assert.equal((await controller.status()).state, "RUN");
    assert.doesNotMatch(await controller.takt("logs"), /refused/);
  },

  "a page of another origin can neither act, nor load or frame the console": async ({ page, controller, open }) => {
    await controller.load(counter);
    await open("view");
    const [url, token] = [controller.url, await controller.token("engineer")];
    const server = createServer((_request, response) => {
      response.setHeader("content-type", "text/html");
      response.end(`<iframe src="${url}/"></iframe>`);
    }).listen(0, "127.0.0.1");
    try {
      await once(server, "listening");
      const foreign = await page.context().newPage();
      const refusals: string[] = [];
      foreign.on("requestfailed", (request) => refusals.push(`${request.url()} ${request.failure()?.errorText ?? ""}`));
      await foreign.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
      await eventually(() => assert.ok(refusals.includes(`${url}/ net::ERR_BLOCKED_BY_RESPONSE`), refusals.join()));
      const outcomes = await foreign.evaluate(
        async ({ url, token }) =>
          (
            await Promise.allSettled([
              fetch(`${url}/api/v1/stop`, { method: "POST", headers: { Authorization: `Bearer ${token}` } }),
              fetch(`${url}/console.js`),
              fetch(`${url}/console.js`, { mode: "no-cors" }),
              fetch(`${url}/api/v1/stop`, { method: "POST" }),
            ])
          ).map((outcome) => outcome.status),
        { url, token },
      );
      assert.deepEqual(outcomes, ["rejected", "rejected", "rejected", "rejected"]);
    } finally {
      server.close();
    }
    assert.match(await controller.takt("logs"), /refused POST \/api\/v1\/stop: .*another origin/);
    assert.equal((await controller.status()).state, "RUN");
    const file = await page.request.get(`${url}/`, { headers: { origin: "https://127.0.0.1:1" } });
    assert.equal(file.status(), 403);
  },

  "scans and the console go on beside clients that never read": async ({ page, controller, open }) => {
    await controller.load(counter);
    await open("operate", "Variables");
    const head = `Host: plc\r\nAuthorization: Bearer ${await controller.token("view")}\r\n`;
    const body = JSON.stringify({ names: new Array<string>(2000).fill("main.count") });
    const requests = [
      `GET /console.js HTTP/1.1\r\n${head}\r\n`.repeat(300),
      `POST /api/v1/read HTTP/1.1\r\n${head}Content-Length: ${body.length}\r\n\r\n${body}`.repeat(100),
      `POST /api/v1/read HTTP/1.1\r\n${head}Content-Length: ${body.length}\r\n\r\n{`,
    ];
    const port = Number(new URL(controller.url).port);
    const sockets = requests.map((text) => {
      const socket = connect({ host: "127.0.0.1", port, rejectUnauthorized: false }, () => socket.write(text));
      return socket.on("error", () => undefined).pause();
    });
    try {
      await Promise.all(sockets.map((socket) => once(socket, "secureConnect")));
      const before = Number(await controller.takt("read", "main.count"));
      await eventually(async () => assert.ok(Number(await valueOf(page, "main.count").textContent()) > before + 200));
      await stopButton(page).click();
      await shows(state(page), "STOP");
    } finally {
      sockets.forEach((socket) => socket.destroy());
    }
  },

  "takt run needs no state folder to serve it, and leaves none": async ({ page, controller }) => {
    const temporary = join(controller.folder, "tmp");
    mkdirSync(temporary);
    const run = new Process("takt", ["run", "examples/press", "--simulate", "--listen", "127.0.0.1:0"], {
      TMPDIR: temporary,
    });
    try {
      await page.goto(await run.prints(/^Console: (\S+)\n/m));
      await shows(state(page), "RUN");
      await shows(page.locator(".who"), "console engineer");
      assert.equal(readdirSync(temporary).length, 1);
      assert.equal(await run.end("SIGINT"), 0);
      assert.deepEqual(readdirSync(temporary), []);
    } finally {
      await run.end("SIGKILL");
    }
  },
});
