// The page, as a user sees and works it.
import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";

/** The dark pixels of an SVG path of runs, as `x,y`. */
export function pixelsOf(path) {
  const runs = [...(path ?? "").matchAll(/M(\d+) (\d+)h(\d+)/g)].map((match) => match.slice(1).map(Number));
  return runs.flatMap(([x, y, length]) => Array.from({ length }, (_, step) => `${x + step},${y}`));
}

/** The same, of a project file's rows. */
export const pixelsOfRows = (rows) => rows.flatMap((row, y) => [...row].flatMap((pixel, x) => (pixel === "#" ? [`${x},${y}`] : [])));

export class App {
  constructor(page) {
    this.page = page;
    this.status = page.getByRole("status");
    this.alert = page.locator("footer").getByRole("alert");
    this.dialog = page.getByRole("dialog");
    this.canvas = page.getByRole("application", { name: "Canvas" });
    this.frames = page.getByRole("listbox", { name: "Frames" }).getByRole("option");
    this.clips = page.getByRole("listbox", { name: "Clips" }).getByRole("option");
  }

  static async open(context, url) {
    const app = new App(await context.newPage());
    await app.page.goto(url);
    await app.canvas.waitFor();
    return app;
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async click(...names) {
    for (const name of names) await this.button(name).last().click();
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  async type(label, text) {
    await this.field(label).fill(text);
    await this.field(label).press("Enter");
  }

  choose(label, option) {
    return this.field(label).selectOption({ label: option });
  }

  tab(name) {
    return this.page.getByRole("tab", { name }).click();
  }

  clip(name) {
    return this.clips.filter({ has: this.page.getByText(name, { exact: true }) }).click();
  }

  link(when, key, clip) {
    return this.page.getByRole("group", { name: when }).getByLabel(`Key ${key} shows`).selectOption({ label: clip });
  }

  async openExample(name) {
    await this.click("Projects");
    await this.dialog.locator(".example", { hasText: name }).click();
    await expect(this.field("Project name")).toHaveValue(name);
  }

  /** Where the middle of one of the key's pixels is on the screen. */
  async screenPoints(points) {
    const box = await this.canvas.boundingBox();
    const [, , width, height] = (await this.canvas.locator("svg").getAttribute("viewBox")).split(" ").map(Number);
    return points.map(([x, y]) => [box.x + ((x + 0.5) * box.width) / width, box.y + ((y + 0.5) * box.height) / height]);
  }

  async stroke(points, options) {
    const [first, ...rest] = await this.screenPoints(points);
    await this.page.mouse.move(...first);
    await this.page.mouse.down(options);
    for (const point of rest) await this.page.mouse.move(...point);
    await this.page.mouse.up(options);
  }

  async write(text) {
    await this.click("Text");
    await this.type("Label text", text);
  }

  /** The project, as Save project writes it. */
  async saved() {
    return JSON.parse(await this.download("Save project"));
  }

  async drawn() {
    return pixelsOf(await this.canvas.locator(".ink").getAttribute("d"));
  }

  /** By its number, or for the rocker by where it is pressed. */
  key(input) {
    return this.button(`Press ${typeof input === "number" ? "key " : ""}${input}`);
  }

  async onKey(number) {
    return pixelsOf(await this.key(number).locator("path").getAttribute("d"));
  }

  /** Of a colour picture, as `#RRGGBB`. */
  colourAt(place, x, y) {
    const read = (canvas, [x, y]) => [...canvas.getContext("2d").getImageData(x, y, 1, 1).data].slice(0, 3);
    return place.locator("canvas").first().evaluate(read, [x, y]).then((parts) => `#${Buffer.from(parts).toString("hex").toUpperCase()}`);
  }

  expectColour(place, x, y, colour) {
    return expect.poll(() => this.colourAt(place, x, y), { intervals: [20] }).toBe(colour);
  }

  expectDrawn(pixels) {
    return expect.poll(() => this.drawn()).toEqual(pixels);
  }

  expectOnKey(number, pixels) {
    return expect.poll(() => this.onKey(number), { intervals: [20] }).toEqual(pixels);
  }

  expectStored() {
    return expect(this.page.getByText("Stored in this browser")).toBeVisible();
  }

  /** Files are given as `{name: contents}`. */
  import(files) {
    const payloads = Object.entries(files).map(([name, contents]) => ({ name, mimeType: "", buffer: Buffer.from(contents) }));
    return this.page.getByLabel("Import files").setInputFiles(payloads);
  }

  /** A drop or a paste, which also reaches the page behind a dialog. */
  dispatch(type, { files = {}, text }) {
    const plain = Object.entries(files).map(([name, bytes]) => [name, [...Buffer.from(bytes)]]);
    return this.page.evaluate(([type, files, text]) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
      if (text) transfer.setData("text/plain", text);
      const event = type === "drop" ? new DragEvent(type, { dataTransfer: transfer, bubbles: true }) : new ClipboardEvent(type, { clipboardData: transfer, bubbles: true });
      document.body.dispatchEvent(event);
    }, [type, plain, text]);
  }

  async dropFolder(path) {
    const session = await this.page.context().newCDPSession(this.page);
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data: { items: [], files: [path], dragOperationsMask: 1 } });
    }
  }

  async download(...buttons) {
    const [download] = await Promise.all([this.page.waitForEvent("download", { timeout: 80_000 }), this.click(...buttons)]);
    return readFileSync(await download.path());
  }

  async connect() {
    await this.click("Connect kit");
    await expect(this.status).toContainText("Connected to");
  }
}
