// Makes the files that the controller serves.
// Usage: node bundle.js LIBRARIES SITE      LIBRARIES holds node_modules, and SITE receives the files
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const here = dirname(fileURLToPath(import.meta.url));
const [libraries, site] = process.argv.slice(2).map((path) => resolve(path));
const esbuild = createRequire(join(libraries, "package.json"))("esbuild");
const bundled = ["preact", "uplot"];

mkdirSync(site, { recursive: true });
await esbuild.build({
  entryPoints: { console: join(here, "src/main.tsx") },
  outdir: site,
  // An alias is looked up from the working folder, so a node_modules beside the sources is never used.
  absWorkingDir: libraries,
  alias: Object.fromEntries(bundled.map((name) => [name, name])),
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome108", "firefox115", "safari16"],
  banner: { js: `/* Contains ${bundled.join(" and ")}: see licences.txt */` },
  logLevel: "warning",
});

// Not copied, as the copy of a read-only file could not be replaced.
for (const name of ["index.html", "icon.svg"]) {
  writeFileSync(join(site, name), readFileSync(join(here, "static", name)));
}
const notices = bundled.map((name) => {
  const read = (file) => readFileSync(join(libraries, "node_modules", name, file), "utf8");
  return `${name} ${JSON.parse(read("package.json")).version}\n\n${read("LICENSE").trim()}\n`;
});
writeFileSync(
  join(site, "licences.txt"),
  ["Takt is licensed under Apache-2.0. Its console contains these libraries.\n", ...notices].join("\n\n"),
);
