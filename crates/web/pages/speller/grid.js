/** @import { Display, Status } from "../shared/types.js" */
/** @import { Scene } from "./stimulus.js" */
import { byId, element, setProperties, setText, whenChanged } from "../shared/dom.js";
import { labelsOf } from "../shared/wording.js";

/** The keys, and all else that flashes. */
export class Grid {
  #grid = byId("grid");
  #centre = byId("centre");
  #patch = byId("photodiode");
  /** @type {HTMLElement[]} By symbol. */
  #keys = [];
  #rsvp = false;
  /** @type {number | null} The key under the pointer, or the last one tapped. */
  attended = null;

  /** @param {() => void} onAttend Called when `attended` changes. */
  constructor(onAttend) {
    let wasTapped = false;
    /** @param {EventTarget | null} target */
    const attend = (target) => {
      const place = this.#keys.findIndex((key) => key === target);
      const symbol = place < 0 ? null : place;
      if (symbol === this.attended) return;
      this.attended = symbol;
      this.#mark("attended", [place]);
      onAttend();
    };
    // A finger leaves the screen after a tap, so its key stays until it is tapped again.
    this.#grid.addEventListener("pointerdown", ({ pointerType, target }) => {
      wasTapped = pointerType === "touch";
      const again = this.attended !== null && target === this.#keys[this.attended];
      attend(wasTapped && again ? null : target);
    });
    // Only a movement counts: a mouse at rest enters and leaves keys whenever a card covers them.
    this.#grid.addEventListener("pointermove", ({ pointerType, target }) => {
      if (pointerType === "touch") return;
      wasTapped = false;
      attend(target);
    });
    this.#grid.addEventListener("pointerleave", () => wasTapped || attend(null));
  }

  /** @param {Display} display */
  configure(display) {
    this.#rsvp = display.rsvp;
    this.#patch.hidden = !display.photodiode;
    if (display.photodiode) document.body.dataset.patch = display.photodiode_corner;
    else delete document.body.dataset.patch;
    setProperties(document.body, {
      size: display.size_percent / 100,
      background: display.background,
      key: display.key_colour,
      flash: display.flash_colour,
      "flash-background": display.flash_background,
      cue: display.cue_colour,
    });
  }

  /** @param {Status} status */
  label(status) {
    this.#grid.classList.toggle("pointing", status.pointing && status.stage.name === "typing");
    this.#build(status.layout);
    labelsOf(status).forEach(({ text, kind }, symbol) => {
      const key = this.#keys[symbol];
      if (key === undefined) return;
      write(key, text);
      key.dataset.kind = kind;
    });
  }

  #build = whenChanged((/** @type {string[][]} */ layout) => {
    this.#keys = layout.flat().map((name) => {
      const key = element("div", "key");
      key.dataset.name = name;
      return key;
    });
    this.#grid.replaceChildren(...this.#keys);
    setProperties(this.#grid, { rows: layout.length, columns: layout[0]?.length ?? 1 });
  });

  draw = whenChanged((/** @type {Scene} */ { phase, lit, cue, selected }) => {
    this.#grid.dataset.phase = phase;
    this.#patch.classList.toggle("lit", lit !== undefined);
    this.#mark("lit", this.#rsvp ? [] : (lit ?? []));
    this.#mark("cue", [cue]);
    this.#mark("selected", [selected]);
    const marked = cue ?? selected;
    const shown = lit ?? (marked === undefined ? [] : [marked]);
    this.#centre.hidden = !this.#rsvp || (phase !== "trial" && shown.length === 0);
    if (this.#centre.hidden) return;
    this.#centre.className = lit ? "lit" : cue === undefined ? "selected" : "cue";
    write(this.#centre, shown.map((symbol) => this.#keys[symbol]?.textContent).join(" "));
  });

  /**
   * @param {string} className
   * @param {(number | undefined)[]} symbols
   */
  #mark(className, symbols) {
    const marked = new Set(symbols);
    this.#keys.forEach((key, symbol) => key.classList.toggle(className, marked.has(symbol)));
  }
}

const ruler = document.createElement("canvas").getContext("2d");
if (ruler) ruler.font = `600 100px ${getComputedStyle(document.body).fontFamily}`;

/**
 * Sets a label, and the measures in ems that the style sheet sizes it by: the width of its longest
 * word, and the side of a square that holds all of it.
 * @param {HTMLElement} target
 * @param {string} text
 */
function write(target, text) {
  if (!setText(target, text)) return;
  /** @param {string} part */
  const width = (part) => Math.max(1, (ruler?.measureText(part).width ?? 0) / 100);
  const word = Math.max(...text.split(" ").map(width));
  setProperties(target, { word, side: Math.sqrt(width(text)) });
}
