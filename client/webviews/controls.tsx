// What the pages share: a button, and the channel to the extension.
import type { ComponentProps, JSX } from "preact";

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

export const vscodeApi = acquireVsCodeApi();

export function button(
  text: string,
  title: string,
  onClick: () => unknown,
  attributes?: ComponentProps<"button">,
): JSX.Element {
  return (
    <button title={title} onClick={onClick} {...attributes}>
      {text}
    </button>
  );
}
