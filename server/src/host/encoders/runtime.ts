// Opens a stored encoder in ONNX Runtime. Only the encoder's own process may load this: see `encoderProcesses.ts`.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { InferenceSession, Tensor } from "onnxruntime-node";
import type { OpenEncoder } from "../../neural/pretrained/encoding";
import { GRAPH_INPUT, GRAPH_VERSION, graphOf, outputOfLayer } from "../../neural/pretrained/graph";
import type { Encoder } from "../../neural/pretrained/vectorSource";
import { Refusal } from "../../treebank/refusal";
import { readChecked, writeChecked } from "./cache";
import { openFolder, refusingAs } from "./folder";
import { requireStored } from "./store";

interface Runtime {
  InferenceSession: typeof InferenceSession;
  Tensor: typeof Tensor;
}

export async function openEncoder(encoder: Encoder, threads: number): Promise<OpenEncoder> {
  const { name, layers } = encoder;
  const { folder } = await requireStored(encoder);
  const { weights, cutter } = openFolder(folder, name);
  const { width, depth } = weights.architecture;
  if (Math.max(...layers) > depth) throw new Refusal(`The model reads more layers than ${name} has. Train it again.`);
  const graphPath = join(folder, `graph-${GRAPH_VERSION}-${layers.join("-")}`);
  const graph =
    readChecked(graphPath) ??
    kept(
      graphPath,
      refusingAs(name, () => graphOf(weights, layers)),
    );
  const { InferenceSession, Tensor } = await loadRuntime();
  const session = await InferenceSession.create(graph, {
    intraOpNumThreads: threads,
    // The graph has its fused operators already, and lengths differ from call to call.
    graphOptimizationLevel: "disabled",
    enableMemPattern: false,
    logSeverityLevel: 3,
    extra: { session: { intra_op: { allow_spinning: "0" } } },
  });
  const runLayers = async (embeddings: Float32Array): Promise<Float32Array[]> => {
    const input = new Tensor("float32", embeddings, [1, embeddings.length / width, width]);
    const outputs = await session.run({ [GRAPH_INPUT]: input });
    return layers.map((layer) => outputs[outputOfLayer(layer)].data as Float32Array);
  };
  return { weights, cutter, runLayers };
}

function kept(path: string, graph: Uint8Array): Uint8Array {
  try {
    writeChecked(path, graph);
  } catch {
    // Building it again costs only time.
  }
  return graph;
}

/** The native build where the package has one that this system can load, and else the WebAssembly one, at a third of the speed. */
async function loadRuntime(): Promise<Runtime> {
  // This must be set before the native library loads, or it reports to its makers.
  process.env.ORT_DISABLE_TELEMETRY = "1";
  try {
    return await import("onnxruntime-node");
  } catch {
    const runtime = await import("onnxruntime-web");
    runtime.env.wasm.wasmPaths = `${pathToFileURL(join(__dirname, "runtime", "wasm")).href}/`;
    runtime.env.wasm.numThreads = 1;
    return runtime;
  }
}
