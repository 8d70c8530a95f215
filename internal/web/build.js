// Bundles the map into static/app, which the Go program embeds, with the licences of what it holds.
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const out = "static/app";
// This build of MapLibre loads its worker from a file, which a strict content security policy allows.
const maplibre = "./node_modules/maplibre-gl/dist/maplibre-gl-csp";

const readJSON = async (path) => JSON.parse(await readFile(path, "utf8"));

/** The packages that the map depends on, and those that MapLibre's own bundles were made from. */
async function shippedPackages() {
  const { dependencies } = await readJSON("package.json");
  const { packages } = await readJSON("package-lock.json");
  const maps = await Promise.all([`${maplibre}.js.map`, `${maplibre}-worker.js.map`].map(readJSON));
  const inside = maps.flatMap(({ sources }) =>
    sources.map((source) => source.match(/node_modules\/((@[^/]+\/)?[^/]+)/)?.[1]),
  );
  const names = new Set([...Object.keys(dependencies), "@preact/signals-core", ...inside]);
  return [...names].filter((name) => `node_modules/${name}` in packages).sort();
}

async function notice(name) {
  const { version, license } = await readJSON(`node_modules/${name}/package.json`);
  const files = await readdir(`node_modules/${name}`);
  const own = files.find((file) => /^(licen[cs]e|copying|ofl)/i.test(file));
  const readme = files.find((file) => /^readme/i.test(file));
  let text = own && (await readFile(`node_modules/${name}/${own}`, "utf8"));
  if (!text && readme) {
    text = (await readFile(`node_modules/${name}/${readme}`, "utf8")).match(/^(#+ *)?licen[cs]e[\s\S]*/im)?.[0];
  }
  if (!text && !license) throw new Error(`${name} states no licence, so it cannot be shipped`);
  return `${name} ${version}${license ? ` (${license})` : ""}\n\n${text?.trim() ?? ""}\n`;
}

await rm(out, { recursive: true, force: true });
await mkdir(out, { recursive: true });
await build({
  entryPoints: { main: "src/main.tsx" },
  outdir: out,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["es2022", "chrome105", "firefox110", "safari16"],
  alias: { "maplibre-gl": `${maplibre}.js` },
  loader: { ".woff2": "file" },
  assetNames: "font",
  legalComments: "none",
  logLevel: "warning",
});
await copyFile(`${maplibre}-worker.js`, `${out}/worker.js`);
await copyFile("src/icon.svg", `${out}/icon.svg`);
const notices = await Promise.all((await shippedPackages()).map(notice));
await writeFile(`${out}/notices.txt`, notices.join(`\n${"-".repeat(78)}\n\n`));
// Last, for the Go program takes the page's presence to mean a whole bundle.
await copyFile("src/index.html", `${out}/index.html`);
