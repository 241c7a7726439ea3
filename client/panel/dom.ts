// What the pages are built with: functions that make elements, and the channel to the extension.
declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

export const vscodeApi = acquireVsCodeApi();

type Attributes = Record<string, string | number>;

/** Children that are strings become text nodes: no page ever parses markup. */
function withContent<Kind extends Element>(element: Kind, attributes: Attributes, children: (Node | string)[]): Kind {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

export function html<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  return withContent(document.createElement(name), attributes, children);
}

export function button(
  text: string,
  title: string,
  action: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = html("button", { title, ...attributes }, text);
  element.addEventListener("click", action);
  return element;
}

/** Gives the element new children. The focus stays on the control in the same place. */
export function redraw(element: HTMLElement, children: Node[]): void {
  const controls = (): HTMLElement[] => [...element.querySelectorAll<HTMLElement>("button, select")];
  const focusedIndex = controls().indexOf(document.activeElement as HTMLElement);
  element.replaceChildren(...children);
  controls()[focusedIndex]?.focus();
}
