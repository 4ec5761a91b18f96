import javascript from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "test-results"] },
  javascript.configs.recommended,
  // Tests hold code for both Node and the page.
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ["public/*worker.js"], languageOptions: { globals: { ...globals.worker, wasm_bindgen: "readonly" } } },
];
