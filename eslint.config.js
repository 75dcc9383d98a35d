import js from "@eslint/js";

const parsesMarkup = ["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
  property,
  message: "A user's text must stay text: use textContent.",
}));

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-restricted-properties": ["error", ...parsesMarkup],
      // tsc knows the globals, and checks them.
      "no-undef": "off",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
