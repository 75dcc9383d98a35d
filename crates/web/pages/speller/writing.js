// The typed text or the calibration's phrase above the grid, and the hint below it.

/** @import { Status } from "../shared/types.js" */
import { byId, element, setText, whenChanged } from "../shared/dom.js";
import { labelsOf } from "../shared/wording.js";

/** @param {Status} status */
export function showWriting(status) {
  const { stage } = status;
  const text = byId("text");
  text.hidden = stage.name === "calibrating";
  byId("phrase").hidden = !text.hidden;
  setText(text, status.text);
  text.scrollTop = text.scrollHeight;
  if (stage.name === "calibrating") {
    const [names, labels] = [status.layout.flat(), labelsOf(status)];
    const keys = stage.phrase.map((symbol) => (names[symbol] === "_" ? "␣" : labels[symbol]?.text));
    showPhrase({ keys, done: stage.done });
  }
  byId("readiness").hidden = status.readiness === null;
  byId("readiness").setAttribute("value", String(status.readiness ?? 0));
  setText(byId("hint"), hintFor(status));
}

const showPhrase = whenChanged(
  (/** @type {{ keys: (string | undefined)[], done: number }} */ { keys, done }) => {
    const spans = keys.map((key, step) =>
      element("span", step < done ? "done" : step === done ? "current" : "", key ?? ""),
    );
    byId("phrase").replaceChildren(...spans);
    spans[done]?.scrollIntoView({ block: "nearest", inline: "center" });
  },
);

/** @param {Status} status */
function hintFor({ stage, flashing, browser_stimuli, pointing, resting }) {
  if (!browser_stimuli) return "Another program shows the flashes. This page only shows the text.";
  if (!flashing) return "";
  if (stage.name === "calibrating") {
    return pointing
      ? "The simulated person looks at the framed key and counts its flashes."
      : "Look at the framed key, and count its flashes.";
  }
  if (stage.name !== "typing") return "";
  if (resting) return "Resting: nothing is typed until Resume is chosen.";
  return pointing
    ? "Point at a key, or tap it, and the simulated person attends to it."
    : "Look at a key, and count its flashes. Look away to type nothing.";
}
