// A page of the manual as the Marketplace and Open VSX take it. They allow links and pictures only from https addresses.
import { readFileSync } from "node:fs";

export function withoutLocalLinks(page) {
  return readFileSync(page, "utf8")
    .replace(/!\[[^\]]*\]\((?!https:)[^)]*\)\n+/g, "")
    .replace(/\[([^\]]*)\]\((?!https:)[^)]*\)/g, "$1");
}
