// The card that covers the grid whenever there is something to read or to decide.

/** @import { Model, Status } from "../shared/types.js" */
import { byId, element, setText, showFigures, whenChanged } from "../shared/dom.js";
import { forecastOf } from "../shared/wording.js";

/**
 * @typedef {"accept" | "take_over" | "calibrate" | "start"} Action
 *
 * @typedef {object} Card
 * @property {string} title
 * @property {string} text
 * @property {[Action, string][]} [actions] With their labels, the main one first.
 * @property {[string, string][]} [figures]
 * @property {string[]} [warnings]
 * @property {number} [progress]
 *
 * @typedef {object} Situation
 * @property {Status | null} status Null without a connection.
 * @property {boolean} accepted The photosensitivity warning was accepted.
 * @property {boolean} presents This page holds the right to flash.
 * @property {boolean} running It is using that right.
 * @property {Model | null} result A calibration's result that is still to be read.
 */

/** @type {Card} */
const WARNING = {
  title: "This page flashes",
  text:
    "Keys flash several times a second. Flashing light can cause a seizure in people with " +
    "photosensitive epilepsy, even if they have never had one.\n\n" +
    "If anyone who can see this screen has had seizures, ask a doctor first. " +
    "Stop at any dizziness, twitching or changed vision: Escape or Pause stops the flashes at once.",
  actions: [["accept", "I understand, continue"]],
};

/**
 * @param {Situation} situation
 * @returns {Card | null}
 */
export function cardFor({ status, accepted, presents, running, result }) {
  if (status === null) {
    return {
      title: "Not connected",
      text: "Spelling is paused. This page carries on by itself as soon as bayespell answers.",
    };
  }
  if (!status.browser_stimuli) return null;
  if (!accepted) return WARNING;
  if (!presents) {
    return {
      title: "This page is only watching",
      text: "One page at a time presents the flashes. Presenting here stops them on any other.",
      actions: [["take_over", "Present here"]],
    };
  }
  const { stage } = status;
  if (stage.name === "fitting") {
    const text = "Rest your eyes for a moment.";
    return { title: "Learning your responses", text, progress: stage.progress };
  }
  const missing = status.streams.find((stream) => !stream.healthy);
  if (missing) return { title: `Waiting for ${missing.role}`, text: missing.description };
  if (result) return resultCard(result, running, stage.name === "typing");
  return running && stage.name !== "uncalibrated" ? null : waitingCard(status);
}

/**
 * @param {Status} status
 * @returns {Card}
 */
function waitingCard({ stage, notices, selections, simulated, pointing }) {
  const warnings = notices.slice(-1).map(({ time, message }) => `${time}  ${message}`);
  if (stage.name === "uncalibrated") {
    const text =
      "A key is framed, then groups of keys flash. Keep your eyes on that key and silently " +
      "count its flashes. After a short phrase, you can type." +
      (simulated && pointing ? "\n\nHere a simulated person does the looking." : "");
    return { title: "Calibrate to begin", text, warnings, actions: [["calibrate", "Calibrate"]] };
  }
  const isFresh = stage.name === "typing" && selections === 0 && notices.length === 0;
  return {
    title: isFresh ? "Ready to type" : "Paused",
    text: "Nothing flashes, and nothing is typed.",
    warnings,
    actions: [
      ["start", isFresh ? "Start" : "Resume"],
      ["calibrate", "Calibrate again"],
    ],
  };
}

/**
 * @param {Model} model
 * @param {boolean} running
 * @param {boolean} canType
 * @returns {Card}
 */
function resultCard(model, running, canType) {
  const usable = canType && model.report.forecast?.usable !== false;
  /** @type {[Action, string][]} */
  const actions = [["calibrate", "Calibrate again"]];
  if (canType && !running) actions[usable ? "unshift" : "push"](["start", "Start typing"]);
  const advice = usable
    ? "Look at the key that you want, and count its flashes."
    : "Check the electrodes on the operator page, then calibrate again.";
  return {
    title: usable ? "Calibration is done" : "No clear response was found",
    text: running && canType ? `Typing begins in a moment. ${advice}` : advice,
    figures: forecastOf(model),
    warnings: model.report.warnings,
    actions: usable && running ? [] : actions,
  };
}

/**
 * @param {(action: Action) => void} act
 * @returns {(card: Card | null) => void} a function that shows a card, or none
 */
export function panel(act) {
  const showActions = whenChanged((/** @type {[Action, string][]} */ actions) => {
    const buttons = actions.map(([action, label], place) => {
      const button = element("button", place === 0 ? "button primary" : "button", label);
      button.addEventListener("click", () => act(action));
      return button;
    });
    byId("panel-actions").replaceChildren(...buttons);
    buttons[0]?.focus({ preventScroll: true });
  });
  return whenChanged((card) => {
    byId("veil").hidden = card === null;
    setText(byId("panel-title"), card?.title ?? "");
    setText(byId("panel-text"), card?.text ?? "");
    showFigures(byId("panel-figures"), card?.figures ?? []);
    const warnings = (card?.warnings ?? []).map((warning) => element("li", "", warning));
    byId("panel-warnings").replaceChildren(...warnings);
    byId("panel-progress").hidden = card?.progress === undefined;
    byId("panel-progress").setAttribute("value", String(card?.progress ?? 0));
    showActions(card?.actions ?? []);
  });
}
