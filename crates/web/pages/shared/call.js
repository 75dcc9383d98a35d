// The person's call for help, which rings on both pages until someone answers.

/** @import { Link } from "./link.js" */
/** @import { Sound } from "./sound.js" */
import { byId } from "./dom.js";

/**
 * @param {Link} link
 * @param {Sound} sound
 * @returns {(calling: boolean) => void} a function that shows whether the person calls
 */
export function call(link, sound) {
  /** @param {boolean} calling */
  function show(calling) {
    byId("call").hidden = !calling;
    sound.ring(calling);
  }
  // A call outlasts a lost connection, so the button does not wait for the service.
  byId("answer").addEventListener("click", () => {
    link.send({ type: "answer" });
    show(false);
  });
  return show;
}
