declare module "@npmcli/agent" {
  import type { Agent } from "node:http";
  export function getAgent(url: URL, options: { proxy?: string; noProxy?: string }): Agent;
}
