import js from "@eslint/js";

const approximate = ["exp", "expm1", "log", "log1p", "log2", "log10", "pow"];

export default [
  { ignores: ["**/*", "!site/", "!site/static/", "!site/static/**"] },
  js.configs.recommended,
  // tsc knows the browser's names, and so reports the undefined ones.
  { rules: { "no-undef": "off", "no-var": "error", "prefer-const": "error", eqeqeq: "error" } },
  {
    files: ["site/static/crossing/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...approximate.map((property) => ({ object: "Math", property, message: "No enclosure may rest on it." })),
      ],
    },
  },
];
