// Puts ONNX Runtime's libraries into dist/runtime: the WebAssembly build, and the native ones of some platforms. The package
// carries them itself, since installing onnxruntime-node would fetch CUDA's libraries from outside npm.
import { constants, copyFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The library beside the binding, on each platform that has one. Those for graphics cards are not needed. */
const LIBRARIES = {
  "linux-x64": "libonnxruntime.so.1",
  "linux-arm64": "libonnxruntime.so.1",
  "darwin-arm64": "libonnxruntime.1.dylib",
  "win32-x64": "onnxruntime.dll",
  "win32-arm64": "onnxruntime.dll",
};

export const NATIVE_PLATFORMS = Object.keys(LIBRARIES);
export const THIS_PLATFORM = `${process.platform}-${process.arch}`;

export function copyRuntimes(platforms) {
  copy("node_modules/onnxruntime-web/dist", ["ort-wasm-simd-threaded.mjs", "ort-wasm-simd-threaded.wasm"], "wasm");
  for (const platform of platforms.filter((name) => name in LIBRARIES)) {
    const folder = join("node_modules/onnxruntime-node/bin/napi-v6", ...platform.split("-"));
    copy(folder, ["onnxruntime_binding.node", LIBRARIES[platform]], platform);
  }
}

/** A library that is in use must not be written over, so one that is there already is left alone. */
function copy(from, files, name) {
  const folder = join("dist/runtime", name);
  mkdirSync(folder, { recursive: true });
  for (const file of files) {
    const [source, target] = [from, folder].map((place) => join(place, file));
    if (!existsSync(target) || !readFileSync(target).equals(readFileSync(source)))
      copyFileSync(source, target, constants.COPYFILE_FICLONE);
  }
}
