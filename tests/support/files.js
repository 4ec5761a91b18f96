// Files for the tests to import.

/** A binary PBM. */
export function pbm(width, height, isDark) {
  const stride = Math.ceil(width / 8);
  const rows = Buffer.alloc(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) if (isDark(x, y)) rows[y * stride + (x >> 3)] |= 0x80 >> (x & 7);
  }
  return Buffer.concat([Buffer.from(`P4\n${width} ${height}\n`), rows]);
}

/** A project of clips with these numbers of frames, every picture busy and different. */
export function projectFile(model, lengths, linksOf = () => ({})) {
  const [width, height, kit, backlight] = model === "64x32" ? [64, 32, "6-HH", "rgb-64"] : [36, 24, "5-SC", "rgb-8"];
  let seed = 1;
  const pixel = () => ((seed = (seed * 48271) % 0x7fffffff) % 3 === 0 ? "#" : ".");
  const frame = () => ({ ms: 100, backlight: "033", rows: Array.from({ length: height }, () => Array.from({ length: width }, pixel).join("")) });
  const clips = lengths.map((length, id) => ({
    id,
    name: `Clip ${id + 1}`,
    on_press: [null, null],
    at_end: "loop",
    frames: Array.from({ length }, frame),
    ...linksOf(id),
  }));
  const settings = { name: "Generated", kit: `IS-ENG-KIT-${kit}`, backlights: [backlight, backlight], timer_unit_us: 1000, level: 4 };
  return JSON.stringify({ format: "keyflip-project", version: 1, ...settings, start: [0, lengths.length - 1], clips }, null, 2);
}
