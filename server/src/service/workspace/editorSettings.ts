// The `pltig` section of the editor's settings.
import * as z from "zod";

const SCHEMA = z.object({
  flags: z.enum(["likely", "all", "off"]).default("likely"),
  suggestions: z.boolean().default(true),
  sentenceLens: z.boolean().default(true),
  inlayHints: z.boolean().default(true),
  wholeTrees: z.boolean().default(true),
  learnOnSave: z.boolean().default(true),
  derivationAddresses: z.boolean().default(false),
  formatStyle: z.enum(["keep", "penn", "line"]).default("keep"),
});

export type EditorSettings = z.infer<typeof SCHEMA>;

export const DEFAULT_EDITOR_SETTINGS = SCHEMA.parse({});

/** Values that are missing or wrong keep what they were. */
export function settingsFrom(given: unknown, old: EditorSettings): EditorSettings {
  const valid = Object.entries(given ?? {}).filter(([name, value]) => SCHEMA.safeParse({ [name]: value }).success);
  return SCHEMA.parse({ ...old, ...Object.fromEntries(valid) });
}
