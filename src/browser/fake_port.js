// A stand-in for SerialPort with real streams, for faults that a pseudo-terminal cannot produce.

export class FakePort {
  /** @type {Uint8Array[]} */
  writes = [];
  /** @type {{bufferSize?: number, baudRate?: number}} */
  options = {};
  isOpen = false;
  refusal = "";
  /** @type {ReadableStream<Uint8Array> | null} */
  #readable = null;
  /** @type {ReadableStreamDefaultController<Uint8Array> | undefined} */
  #source;
  #isLost = false;
  /** @type {WritableStream<Uint8Array> | null} */
  #writable = null;
  rejectsNextWrite = false;

  /** @param {{bufferSize?: number, baudRate?: number}} options */
  async open(options) {
    if (this.refusal) throw new DOMException("Failed to open serial port.", this.refusal);
    this.options = options;
    this.isOpen = true;
  }

  get readable() {
    if (this.#isLost) return null;
    return (this.#readable ??= new ReadableStream({ start: (source) => void (this.#source = source) }));
  }

  get writable() {
    if (this.#isLost) return null;
    return (this.#writable ??= new WritableStream({ write: (chunk) => this.#write(chunk) }));
  }

  /** @param {Uint8Array} chunk */
  #write(chunk) {
    if (this.rejectsNextWrite) {
      [this.rejectsNextWrite, this.#writable] = [false, null];
      throw new DOMException("The write failed.", "UnknownError");
    }
    this.writes.push(chunk);
  }

  /** @param {Uint8Array} bytes */
  receive(bytes) {
    if (this.readable) this.#source?.enqueue(bytes.slice());
  }

  /** @param {string} name */
  fail(name) {
    this.#source?.error(new DOMException("The stream failed.", name));
    this.#readable = null;
    this.#isLost = name === "NetworkError";
  }

  async close() {
    if (this.#readable?.locked || this.#writable?.locked) throw new TypeError("Cannot cancel a locked stream");
    this.isOpen = false;
  }
}
