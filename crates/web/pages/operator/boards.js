// The person's own boards of phrases.

/** @import { Link } from "../shared/link.js" */
/** @import { Setup } from "../shared/types.js" */
import { byId, element } from "../shared/dom.js";

/**
 * @param {Link} link
 * @returns {(setup: Setup) => void} a function that lists the boards
 */
export function boardEditor(link) {
  const name = /** @type {HTMLInputElement} */ (byId("board-name"));
  const lines = /** @type {HTMLTextAreaElement} */ (byId("board-phrases"));
  const phrases = () => lines.value.split("\n").flatMap((line) => line.trim() || []);
  byId("board").onsubmit = (event) => {
    event.preventDefault();
    link.send({ type: "save_board", name: name.value.trim(), phrases: phrases() });
  };

  /** @param {[string, string[]]} board */
  function item([board, kept]) {
    const edit = () => ([name.value, lines.value] = [board, kept.join("\n")]);
    // Its phrases stay in the form, so that Save brings it back.
    const remove = () => (edit(), link.send({ type: "remove_board", name: board }));
    const buttons = Object.entries({ Edit: edit, Remove: remove }).map(([label, act]) => {
      const button = element("button", "button quiet", label);
      button.ariaLabel = `${label} ${board}`;
      button.onclick = act;
      return button;
    });
    return element("li", "row", element("bdi", "", board), ...buttons);
  }

  return ({ boards }) => {
    const entries = Object.entries(boards);
    const form = JSON.stringify([name.value.trim(), phrases()]);
    if (entries.some((board) => JSON.stringify(board) === form)) name.value = lines.value = "";
    byId("boards").replaceChildren(...entries.map(item));
  };
}
