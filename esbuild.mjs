// Builds the WebAssembly kernels from source, bundles the extension, the command line and the workers into dist/, and
// writes the JSON schema of pltig.json. With --watch it adds source maps, and builds again whenever a source changes.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { withoutLocalLinks } from "./server/packaging/detailsPage.mjs";
import { noticesFor } from "./server/packaging/notices.mjs";
import { copyRuntimes, THIS_PLATFORM } from "./server/packaging/runtimes.mjs";

const isWatching = process.argv.includes("--watch");

async function buildKernels() {
  mkdirSync("server/kernels/build", { recursive: true });
  const flags = [
    "server/kernels/index.ts --outFile server/kernels/build/kernels.wasm -O3 --noAssert --runtime stub --bindings raw",
    "--enable simd,threads --importMemory --sharedMemory --initialMemory 1 --maximumMemory 32768",
  ];
  // A decorator on a function is not TypeScript, so the kernels write it as a comment that linters can read past.
  const readFile = (name) => (existsSync(name) ? readFileSync(name, "utf8").replaceAll("// @inline", "@inline") : null);
  const { error, stderr } = await asc.main(flags.join(" ").split(" "), { readFile });
  if (error) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  const wasm = readFileSync("server/kernels/build/kernels.wasm").toString("base64");
  writeFileSync("server/kernels/build/kernels.json", JSON.stringify({ wasm }));
}

const DETECTOR = "node_modules/jschardet/build/index.cjs";

/**
 * The tables of Chinese, Japanese and Korean encodings are a fifth of a bundle, and the detector of encodings is as
 * large as one. So they are files that are read on demand.
 */
const encodingTablesApart = {
  name: "encoding tables apart",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/tables\/[\w-]+\.json$/ }, ({ path, resolveDir }) => {
      cpSync(join(resolveDir, path), join("dist", path));
      return { path, external: true };
    });
    onResolve({ filter: /^jschardet$/ }, () => {
      cpSync(DETECTOR, "dist/tables/jschardet.cjs");
      return { path: "./tables/jschardet.cjs", external: true };
    });
  },
};

/** ONNX Runtime's libraries lie in dist/runtime, where `runtimes.mjs` puts them. */
const runtimeApart = {
  name: "ONNX Runtime apart",
  setup({ onLoad }) {
    onLoad({ filter: /onnxruntime-node[\\/]dist[\\/]binding\.js$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      const library =
        '[__dirname, "runtime", `${process.platform}-${process.arch}`, "onnxruntime_binding.node"].join("/")';
      const contents = source.replace(/`\.\.\/bin\/.*\.node`/, () => library);
      if (contents === source) throw new Error(`${path} no longer loads its library as the build expects.`);
      return { contents };
    });
  },
};

const FOR_NODE = {
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  // The UMD build of jsonc-parser hides its imports from a bundler.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  define: { "import.meta.url": "__filename" },
};

async function buildBundles() {
  const output = {
    outdir: "dist",
    metafile: true,
    logLevel: isWatching ? "silent" : "warning",
    sourcemap: isWatching,
    minifySyntax: !isWatching,
    minifyWhitespace: !isWatching,
  };
  const pages = await build({
    ...output,
    bundle: true,
    entryPoints: {
      panel: "client/webviews/treePage.tsx",
      search: "client/webviews/searchPage.tsx",
      pages: "client/webviews/pages.css",
    },
  });
  const programs = await build({
    ...output,
    ...FOR_NODE,
    plugins: [encodingTablesApart, runtimeApart],
    entryPoints: {
      extension: "client/src/extension.ts",
      pltig: "server/src/cli/start.ts",
      commands: "server/src/cli/main.ts",
      server: "server/src/lsp/main.ts",
      worker: "server/src/host/workers/start.ts",
      jobs: "server/src/host/workers/worker.ts",
      trainer: "server/src/training/trainer.ts",
      encoder: "server/src/host/encoders/encoderMain.ts",
      adding: "server/src/host/encoders/adding.ts",
    },
  });
  copyRuntimes([THIS_PLATFORM]);
  const inputs = [pages, programs].flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync("dist/NOTICES.txt", noticesFor([...inputs, DETECTOR]));
  writeFileSync("dist/details.md", withoutLocalLinks("README.md"));
  writeFileSync("dist/changes.md", withoutLocalLinks("CHANGELOG.md"));
}

/** The schema follows from the settings' own, so that a new setting or model kind is completed in the editor at once. */
async function writeSettingsSchema() {
  const contents = `
    import { z } from "zod";
    import { settingsSchema } from "./server/src/host/project/settingsSchema";
    export const schema = z.toJSONSchema(settingsSchema, { target: "draft-7" });`;
  const outfile = "./server/kernels/build/schema.cjs";
  await build({ ...FOR_NODE, stdin: { contents, resolveDir: "." }, outfile });
  const require = createRequire(import.meta.url);
  const { schema } = require(outfile);
  delete require.cache[require.resolve(outfile)];
  rmSync(outfile);
  writeFileSync("syntaxes/pltig.schema.json", `${JSON.stringify(schema, null, 2)}\n`);
}

/** `.vscode/tasks.json` waits for the first and the last of these lines, and reads errors between them. */
async function buildAndReport(withKernels) {
  console.log("Building.");
  try {
    if (withKernels) await buildKernels();
    await buildBundles();
    await writeSettingsSchema();
    console.log("Built. Watching for changes.");
  } catch (error) {
    for (const { location, text } of error.errors ?? [{ text: error.message }])
      console.log(location ? `${location.file}:${location.line}:${location.column + 1}: ${text}` : text);
    console.log("The build failed. Watching for changes.");
  }
}

/** Saving one file may raise several events, so a build waits this many milliseconds for them to end. */
const SETTLING_TIME = 100;

/** Each folder is watched by itself: a recursive watch loses sight of a file that is saved by renaming another. */
function watchSources() {
  const watched = new Set();
  let lastBuild = Promise.resolve();
  let haveKernelsChanged = true;
  let timer;
  const buildSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const withKernels = haveKernelsChanged;
      haveKernelsChanged = false;
      for (const folder of ["client", "server/src"].flatMap(foldersIn)) {
        if (!watched.has(folder)) watch(folder, buildSoon).on("error", () => watched.delete(folder));
        watched.add(folder);
      }
      lastBuild = lastBuild.then(() => buildAndReport(withKernels));
    }, SETTLING_TIME);
  };
  watch("server/kernels", (_, name) => {
    if (!name?.endsWith(".ts")) return;
    haveKernelsChanged = true;
    buildSoon();
  });
  buildSoon();
}

function foldersIn(folder) {
  const inner = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return [folder, ...inner.flatMap(({ name }) => foldersIn(`${folder}/${name}`))];
}

if (isWatching) watchSources();
else {
  await buildKernels();
  await buildBundles();
  await writeSettingsSchema();
}
