import { readdirSync } from "node:fs";
import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The rooms of the server from top to bottom. A room imports only from those after it. */
const ROOMS = [
  "cli",
  "lsp",
  "service",
  "training",
  "host",
  "annotate",
  "models",
  "neural",
  "statistics",
  "grammar",
  "draw",
  "search",
  "score",
  "treebank",
];
const unlisted = readdirSync("server/src").filter((room) => !ROOMS.includes(room));
if (unlisted.length > 0) throw new Error(`Give ${unlisted.join(", ")} a place in the order of imports.`);

const roomOf = (name) => `./server/src/${name}`;
const zones = [
  ...ROOMS.slice(1).map((room, index) => ({ target: roomOf(room), from: ROOMS.slice(0, index + 1).map(roomOf) })),
  { target: roomOf("annotate"), from: roomOf("models"), message: "Annotation knows only the Model interface." },
  {
    target: [roomOf("neural"), roomOf("statistics")],
    from: roomOf("treebank"),
    except: ["./refusal.ts"],
    message: "Numbers know no linguistics.",
  },
  { target: "./server", from: "./client" },
  {
    target: "./client",
    from: "./server",
    except: ["./src/lsp/messages.ts", "./src/draw/editedPane.ts", "./src/host/encoders/bundle.ts"],
  },
];

const inRooms = (first, last) =>
  ROOMS.slice(ROOMS.indexOf(first), ROOMS.indexOf(last) + 1).map((room) => `server/src/${room}/**/*.ts`);

/** One step a statement. */
const PLAIN_STATEMENTS = {
  "no-nested-ternary": "error",
  "no-sequences": ["error", { allowInParentheses: false }],
  "no-restricted-syntax": [
    "error",
    {
      selector: ":not(ExpressionStatement, ForStatement) > AssignmentExpression",
      message: "Make this assignment a statement of its own.",
    },
    {
      selector: "VariableDeclarator[id.type='ArrayPattern'][init.type='ArrayExpression']",
      message: "Give each of these a declaration of its own.",
    },
  ],
};

/** The rule against cycles passes over imports of types, so this parser does not mark them as such. */
const parserWithPlainImports = {
  meta: { name: "typescript with plain imports" },
  parseForESLint(code, options) {
    const parsed = tseslint.parser.parseForESLint(code, options);
    for (const statement of parsed.ast.body.filter(({ type }) => type === "ImportDeclaration"))
      for (const node of [statement, ...statement.specifiers]) node.importKind = "value";
    return parsed;
  },
};

export default tseslint.config(
  { ignores: ["dist", "server/kernels/build", "test/output"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: PLAIN_STATEMENTS },
  {
    files: ["client/**/*.{ts,tsx}", "server/src/**/*.ts"],
    languageOptions: { parser: parserWithPlainImports },
    plugins: { "import-x": importX },
    settings: {
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts", ".tsx", ".js", ".json"] })],
      "import-x/extensions": [".ts", ".tsx"],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    // Between the doors and the host, and below the host, there is no protocol, terminal, disk, clock or thread.
    files: [...inRooms("service", "training"), ...inRooms("annotate", "treebank")],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: ["node:fs*", "node:child_process", "node:timers*", "node:worker_threads", "vscode*"] },
      ],
      "no-restricted-globals": ["error", "Date", "performance", "process", "setTimeout", "setImmediate"],
    },
  },

  {
    files: ["test/**"],
    languageOptions: { globals: globals.browser },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
);
