export const byId = (id) => document.getElementById(id);

/** Text from the file only ever becomes a text node. */
export function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}
