// Starts the second wasm module, which reads and writes pictures, workbooks and zips.
importScripts("keyflip-worker.js");
// `null` tells the page that the module is not going to answer.
addEventListener("unhandledrejection", () => postMessage(null));
wasm_bindgen({ module_or_path: "keyflip-worker_bg.wasm" });
