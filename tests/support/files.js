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

const KITS = {
  "64x32": { width: 64, height: 32, kit: "6-HH", backlight: "rgb-64", version: 1, look: { backlight: "033" } },
  "36x24": { width: 36, height: 24, kit: "5-SC", backlight: "rgb-8", version: 1, look: { backlight: "033" } },
  "7-FF": { width: 96, height: 64, kit: "7-FF", backlight: "none", version: 4, isInColour: true },
  "8-R": { width: 96, height: 64, kit: "8-R", backlight: "none", version: 4 },
};

/** A project of clips with these numbers of frames, every picture busy and different. */
export function projectFile(model, lengths, linksOf = () => ({})) {
  const { width, height, kit, backlight, version, look, isInColour } = KITS[model];
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 0x7fffffff);
  const pixel = isInColour ? () => (random() & 0xffff).toString(16).padStart(4, "0") : () => (random() % 3 === 0 ? "#" : ".");
  const frame = () => ({ ms: 100, ...look, rows: Array.from({ length: height }, () => Array.from({ length: width }, pixel).join("")) });
  const clips = lengths.map((length, id) => ({
    id,
    name: `Clip ${id + 1}`,
    on_press: [null, null],
    at_end: "loop",
    frames: Array.from({ length }, frame),
    ...linksOf(id),
  }));
  const settings = { name: "Generated", kit: `IS-ENG-KIT-${kit}`, backlights: [backlight, backlight], timer_unit_us: 1000, level: 4 };
  return JSON.stringify({ format: "keyflip-project", version, ...settings, start: [0, lengths.length - 1], clips }, null, 2);
}
