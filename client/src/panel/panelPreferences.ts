// The settings that the tree panel's page follows. A choice made on the page is stored among them, and so remembered.
import { ConfigurationTarget, workspace } from "vscode";
import type { PanelPreferences } from "../../../server/src/lsp/messages";

export function panelPreferences(): PanelPreferences {
  const settings = workspace.getConfiguration("pltig");
  return {
    "panel.layout": settings.get("panel.layout", "auto"),
    "panel.keys": settings.get("panel.keys", "pltig"),
    "panel.lemmas": settings.get("panel.lemmas", true),
    derivationAddresses: settings.get("derivationAddresses", false),
  };
}

/** They go to the user's settings, unless the workspace's would hide them there. */
export async function changePreferences(change: Partial<PanelPreferences>): Promise<void> {
  const settings = workspace.getConfiguration("pltig");
  for (const [name, value] of Object.entries(change)) {
    const isSetInWorkspace = settings.inspect(name)?.workspaceValue !== undefined;
    await settings.update(name, value, isSetInWorkspace ? ConfigurationTarget.Workspace : ConfigurationTarget.Global);
  }
}
