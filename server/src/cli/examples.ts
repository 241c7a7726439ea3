// The examples that end each command's help.

const EXAMPLES: Record<string, string[]> = {
  train: ["pltig train corpus.psd -o my.model", "pltig train corpus.psd text.txt --kind induced -o brackets.model"],
  restore: ["pltig restore my.model"],
  encoder: ["pltig encoder list"],
  parse: ['echo "The keeper watched the boats." | pltig parse', "pltig parse text.txt -m my.model --whole"],
  check: ["pltig check corpus.psd -m my.model", "pltig check corpus.psd --no-model"],
  eval: ["pltig eval gold.psd test.psd", "pltig eval gold.psd -m my.model"],
  search: ['pltig search "NP-OB1 < CP-REL" corpus.psd --print kwic', "pltig search --query order.c corpus.psd --by 1"],
  rewrite: ["pltig rewrite --script order.c corpus.psd --diff"],
  next: ["pltig next text.txt -m my.model"],
  compare: ["pltig compare corpus.psd --held-out gold.psd --iterations 5"],
  convert: ["pltig convert corpus.psd --to conllu"],
  format: ["pltig format corpus.psd --write"],
  export: ["pltig export my.model"],
  lsp: ["pltig lsp --stdio"],
};

export function examplesOf(command: string): string {
  const examples = EXAMPLES[command];
  return `\n${examples.length > 1 ? "Examples" : "Example"}:\n${examples.map((example) => `  ${example}`).join("\n")}`;
}
