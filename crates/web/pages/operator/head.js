/** @import { Signal, Status } from "../shared/types.js" */
import { byId, setText, shape, whenChanged } from "../shared/dom.js";
import { remedyFor, toneOf } from "./quality.js";

/** More faults than this have one cause. */
const MOST_NAMED = 3;

/** The electrodes on a head seen from above, and which of them to mend. */
export class Head {
  /** @type {Map<string, Element>} By label. One whose place is not known is only named. */
  #spots = new Map();
  #isStale = true;

  /**
   * @param {Status["electrodes"]} electrodes
   * @param {boolean} isStale No EEG arrives.
   */
  follow(electrodes, isStale) {
    this.#build(electrodes);
    this.#isStale = isStale;
    byId("head").classList.toggle("stale", isStale);
    if (isStale) setText(byId("head-advice"), "No EEG arrives.");
  }

  /** @param {Signal} signal */
  show({ channels }) {
    if (this.#isStale) return;
    for (const { label, quality } of channels) {
      this.#spots.get(label)?.setAttribute("data-tone", toneOf(quality));
    }
    const faulty = channels.filter(({ quality }) => quality !== "good");
    const advice =
      faulty.length > MOST_NAMED
        ? `${faulty.length} electrodes are poor. Check the cap, its reference and its ground first.`
        : faulty.map(({ label, quality }) => remedyFor(label, quality)).join(" ");
    if (channels.length > 0) setText(byId("head-advice"), advice || "All electrodes are good.");
  }

  #build = whenChanged((/** @type {Status["electrodes"]} */ electrodes) => {
    const radius = electrodes.length > 32 ? 8 : 11.5;
    this.#spots.clear();
    for (const { label, place } of electrodes) {
      if (place === null) continue;
      const transform = `translate(${100 * place[0]} ${-100 * place[1]})`;
      const name = shape("text", { "font-size": 0.85 * radius }, label.slice(0, 4));
      const spot = shape("g", { transform, "data-tone": "idle" }, shape("circle", { r: radius }));
      spot.append(name);
      this.#spots.set(label, spot);
    }
    const outline = "M-14 -119 0 -136 14 -119 M-119 -16 q-18 16 0 32 M119 -16 q18 16 0 32";
    const drawing = shape(
      "svg",
      { viewBox: "-140 -140 280 278", role: "img", "aria-label": "The head from above, nose up" },
      shape("circle", { r: 120 }),
      shape("path", { d: outline }),
      shape("text", { x: -112, y: -110, "font-size": 12 }, "Left"),
      shape("text", { x: 112, y: -110, "font-size": 12 }, "Right"),
      ...this.#spots.values(),
    );
    byId("head").replaceChildren(drawing);
  });
}
