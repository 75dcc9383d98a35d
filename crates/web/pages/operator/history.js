// What the person has said, the latest first.

/** @import { Said } from "../shared/types.js" */
import { byId, element } from "../shared/dom.js";

const NOTES = { speech: "", call: "Called for help", answered: "Answered", cleared: "Cleared: " };

/** @param {Said[]} entries */
export function showHistory(entries) {
  const items = entries.map(({ time, kind, text }) => {
    const date = new Date(time);
    const isToday = date.toDateString() === new Date().toDateString();
    const when = date.toLocaleString([], {
      timeStyle: "short",
      dateStyle: isToday ? undefined : "short",
    });
    const words = element("bdi", "", text);
    words.translate = false;
    return element("li", kind, element("time", "muted", when), NOTES[kind], words);
  });
  byId("history").replaceChildren(...items.reverse());
}
