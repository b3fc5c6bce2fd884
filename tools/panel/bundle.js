// Bundles src/ into the folder given as the argument. CMake runs it in a copy of this folder.

import { build } from "esbuild";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { argv } from "node:process";

const outdir = argv[2];

const { metafile } = await build({
  entryPoints: {
    panel: "src/main.tsx",
    layout: "elkjs/lib/elk-worker.min.js",
    index: "src/index.html",
    icon: "src/icon.svg",
  },
  loader: { ".html": "copy", ".svg": "copy" },
  outdir,
  bundle: true,
  minify: true,
  target: "es2022",
  legalComments: "none",
  banner: { js: "/* The notices of the libraries in this file are in licenses.txt. */" },
  metafile: true,
  logLevel: "warning",
});

function noticeOf(folder) {
  const { name, version, license, repository } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const source = (repository.url ?? repository).replace(/^git\+/, "").replace(/^(?!\w+:)/, "https://github.com/");
  return `${name} ${version} (${license})\nSource: ${source}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
}

const libraries = Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
const notices = [...new Set(libraries)].sort().map(noticeOf);
writeFileSync(
  `${outdir}/licenses.txt`,
  ["Takt's panel contains these libraries.\n", ...notices].join(`\n${"=".repeat(80)}\n\n`),
);
