// Bundles src/web into the single file dist/page.html.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const packages = new Set();

async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`src/web/${entry}`],
    bundle: true,
    minify: true,
    target: ["es2022", "chrome110", "firefox115", "safari16.4"],
    legalComments: "none",
    loader: { ".csv": "text" },
    metafile: true,
    write: false,
    ...options,
  });
  for (const [path, { bytesInOutput }] of Object.entries(Object.values(metafile.outputs)[0].inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (folder && bytesInOutput > 0) packages.add(folder);
  }
  return outputFiles[0].text;
}

/** A package's licence file or, where it ships none, what its manifest says. */
function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file
    ? readFileSync(`${folder}/${file}`, "utf8").trim()
    : `By ${author?.name ?? author}, under the ${license} licence.`;
  return `${name} ${version}\n\n${text}`;
}

const style = await bundle("styles/page.css");
const worker = await bundle("worker/main.ts");
const main = await bundle("main.tsx", { define: { WORKER_CODE: JSON.stringify(worker) } });
// esbuild escapes "</script", but "<!--" also changes where a browser ends the element.
const code = main.replaceAll("<!--", "\\x3c!--");

const hash = createHash("sha256").update(code).digest("base64");
const policy = `default-src 'none'; script-src 'sha256-${hash}'; worker-src blob:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
const notices = [".", ...[...packages].sort()].map(noticeOf).join("\n\n\n").replaceAll("<", "&lt;");

const page = readFileSync("src/web/page.html", "utf8")
  .replace(
    "<!-- head -->",
    () => `<meta http-equiv="Content-Security-Policy" content="${policy}"><style>${style}</style>`,
  )
  .replace("<!-- code -->", () => `<template id="licences">${notices}</template><script>${code}</script>`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/page.html", page);
