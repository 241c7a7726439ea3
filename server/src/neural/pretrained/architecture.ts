// The shape of a pretrained encoder, from its `config.json`, and which of its layers a parser reads.
import * as z from "zod";
import { Refusal } from "../../treebank/refusal";

const MODEL_TYPES = ["bert", "roberta", "xlm-roberta", "camembert"];
const size = z.int().min(1);

const configSchema = z.object({
  model_type: z.string(),
  hidden_size: size,
  intermediate_size: size,
  num_attention_heads: size,
  num_hidden_layers: size,
  max_position_embeddings: size,
  hidden_act: z.enum(["gelu", "gelu_new", "gelu_fast", "gelu_pytorch_tanh", "relu"]).default("gelu"),
  layer_norm_eps: z.number().positive().default(1e-12),
  pad_token_id: z.int().min(0).nullish(),
  position_embedding_type: z.literal("absolute").optional(),
  is_decoder: z.literal(false).optional(),
});

export interface Architecture {
  width: number;
  /** Inside a layer's feed-forward block. */
  innerWidth: number;
  heads: number;
  depth: number;
  activation: "gelu" | "approximate gelu" | "relu";
  epsilon: number;
  /** The row of the position embeddings for a sequence's first piece, and how many rows there are. */
  firstPosition: number;
  positionCount: number;
}

/** A window must hold its two marks, and enough pieces to overlap the next. */
const LEAST_WINDOW = 6;

export function architectureOf(config: unknown): Architecture {
  const type = (config as { model_type?: string } | null)?.model_type;
  if (type === undefined || !MODEL_TYPES.includes(type))
    throw new Refusal(
      `config.json has the model_type ${JSON.stringify(type ?? null)}, and not ${MODEL_TYPES.join(", ")}.`,
    );
  const { data, error } = configSchema.safeParse(config);
  if (!data)
    throw new Refusal(`config.json has no usable "${error.issues[0].path.join(".")}". ${error.issues[0].message}.`);
  if (data.hidden_size % data.num_attention_heads !== 0)
    throw new Refusal("config.json has a hidden_size that its num_attention_heads does not divide.");
  // RoBERTa and its kin number positions from after their padding's.
  const firstPosition = type === "bert" ? 0 : (data.pad_token_id ?? 1) + 1;
  if (data.max_position_embeddings < firstPosition + LEAST_WINDOW)
    throw new Refusal("config.json has too few max_position_embeddings.");
  return {
    width: data.hidden_size,
    innerWidth: data.intermediate_size,
    heads: data.num_attention_heads,
    depth: data.num_hidden_layers,
    activation: data.hidden_act === "gelu" || data.hidden_act === "relu" ? data.hidden_act : "approximate gelu",
    epsilon: data.layer_norm_eps,
    firstPosition,
    positionCount: data.max_position_embeddings,
  };
}

/** Counted from 1. Syntax is clearest in the middle layers, and those above the last that is read need not run. */
export function usualLayersOf({ depth }: Architecture): number[] {
  return [...new Set([Math.ceil(depth / 3), Math.ceil((2 * depth) / 3)])];
}
