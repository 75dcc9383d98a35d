// Who is typing, and their everyday settings. The service keeps each change at once.

/** @import { Link } from "../shared/link.js" */
/** @import { Setup } from "../shared/types.js" */
import { byId } from "../shared/dom.js";

/** @typedef {[string | number, string][]} Choices Values, with their labels. */

/** @type {Record<"interval_ms" | "pause_ms" | "sureness" | "size_percent", Choices>} */
const CHOICES = {
  interval_ms: [
    [100, "Fast"],
    [125, "Usual"],
    [175, "Slow"],
    [250, "Very slow"],
  ],
  pause_ms: [1500, 2000, 3000, 4000, 6000].map((ms) => [ms, `${ms / 1000} seconds`]),
  sureness: [
    [0.9, "Quick (90%)"],
    [0.95, "Usual (95%)"],
    [0.98, "Careful (98%)"],
    [0.995, "Very careful (99.5%)"],
  ],
  size_percent: [
    [100, "Large"],
    [80, "Medium"],
    [60, "Small"],
  ],
};

/**
 * espeak-ng's voices for the language in use.
 * @param {string} voice
 * @returns {Choices}
 */
function voicesLike(voice) {
  const language = voice.replace(/\+.*/, "");
  const accents = /^en\b/.test(language)
    ? { en: "British, ", "en-us": "American, " }
    : { [language]: "" };
  return Object.entries(accents).flatMap(([name, accent]) => [
    [name, `${accent}low`],
    [`${name}+f3`, `${accent}high`],
  ]);
}

/** @param {string} id */
const select = (id) => /** @type {HTMLSelectElement} */ (byId(id));

/**
 * @param {string} id
 * @param {Choices} choices
 * @param {string | number} value It is added if the configuration has one of its own.
 */
function offer(id, choices, value) {
  const isOwn = choices.every(([known]) => known !== value);
  const options = choices.map(([known, label]) => new Option(label, String(known)));
  if (isOwn) options.push(new Option(`As configured (${value})`, String(value)));
  select(id).replaceChildren(...options);
  select(id).value = String(value);
}

/**
 * @param {Link} link
 * @returns {(setup: Setup) => void} a function that shows the settings in force
 */
export function settingsForm(link) {
  for (const id of Object.keys(CHOICES)) {
    select(id).onchange = () => link.send({ type: "prefer", [id]: Number(select(id).value) });
  }
  select("voice").onchange = () => link.send({ type: "prefer", voice: select("voice").value });
  byId("try-voice").onclick = () => link.send({ type: "say", text: "This is my voice." });
  select("person").onchange = () =>
    link.send({ type: "choose_person", name: select("person").value || null });
  const name = /** @type {HTMLInputElement} */ (byId("new-person"));
  byId("add-person").onsubmit = (event) => {
    event.preventDefault();
    link.send({ type: "add_person", name: name.value.trim() });
  };

  return ({ person, people, display, sureness, voice }) => {
    if (person === name.value.trim()) name.value = "";
    /** @type {Choices} */
    const named = people.map((person) => [person, person]);
    offer("person", [["", "(no name)"], ...named], person ?? "");
    offer("interval_ms", CHOICES.interval_ms, display.interval_ms);
    offer("pause_ms", CHOICES.pause_ms, display.pause_ms);
    offer("sureness", CHOICES.sureness, sureness);
    offer("size_percent", CHOICES.size_percent, display.size_percent);
    offer("voice", voice === null ? [["", "Own program"]] : voicesLike(voice), voice ?? "");
    select("voice").disabled = voice === null;
  };
}
