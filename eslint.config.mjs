import { readdirSync } from "node:fs";
import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The rooms of the server from top to bottom. A room imports only from those after it. */
const ROOMS = ["cli", "lsp", "workspace", "annotate", "models", "draw", "grammar", "search", "score", "treebank"];
const unlisted = readdirSync("server/src").filter((room) => !ROOMS.includes(room));
if (unlisted.length > 0) throw new Error(`Give ${unlisted.join(", ")} a place in the order of imports.`);

const roomOf = (name) => `./server/src/${name}`;
const zones = [
  ...ROOMS.slice(1).map((room, index) => ({ target: roomOf(room), from: ROOMS.slice(0, index + 1).map(roomOf) })),
  { target: roomOf("annotate"), from: roomOf("models"), message: "Annotation knows only the Model interface." },
  { target: "./server", from: "./client" },
  { target: "./client", from: "./server", except: ["./src/lsp/messages.ts"] },
];

export default tseslint.config(
  { ignores: ["dist", "server/kernels/build", "test/output"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["client/**/*.ts", "server/src/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts", ".js", ".json"] })],
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ROOMS.slice(ROOMS.indexOf("annotate")).map((room) => `server/src/${room}/**/*.ts`),
    rules: {
      "no-restricted-imports": ["error", { patterns: ["node:fs*", "node:child_process", "vscode*"] }],
      "no-restricted-globals": ["error", "Date", "performance", "process", "setTimeout"],
    },
  },

  {
    files: ["test/**"],
    languageOptions: { globals: globals.browser },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
);
