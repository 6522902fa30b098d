// A scanner that acts as a keyboard types wherever the focus is. This tells its keys from a person's, and cuts them
// into scans.
import { endsInPassCode } from "../passCode.js";
import { MAX_SCAN_CHARACTERS } from "../scannedText.js";

/** The fields of a browser's `KeyboardEvent` that are needed. */
export type Key = { key: string; code: string; timeStamp: number };

/** After such a pause a scan has ended, even if it was cut short or its scanner sends no Enter. */
const PAUSE_MS = 400;
/** No person presses this many keys in so short a time. */
const BURST = { keys: 8, milliseconds: 400 };
const ENDINGS = ["Enter", "Tab"];

export class KeyboardScanner {
  readonly #onScan: (text: string) => void;
  #keys: Key[] = [];
  #isScanning = false;
  /** When the last scan's ending came. Some scanners send a second one. */
  #endedAt = -Infinity;
  #pause: ReturnType<typeof setTimeout> | undefined;

  constructor(onScan: (text: string) => void) {
    this.#onScan = onScan;
  }

  /** Whether the next key would be the first of a run. */
  get isIdle(): boolean {
    return this.#keys.length === 0;
  }

  /**
   * Whether the key is a scanner's, which the page must then ignore. A scan shows itself only after a few keys, so
   * a field that took those must be put back. Outside a field, any characters before an Enter are a scan.
   */
  press({ key, code, timeStamp }: Key, isInField: boolean): boolean {
    if (timeStamp - (this.#keys.at(-1)?.timeStamp ?? timeStamp) > PAUSE_MS) this.#end();
    if (ENDINGS.includes(key)) {
      this.#isScanning ||= !isInField && !this.isIdle && key === "Enter";
      if (this.#isScanning) this.#endedAt = timeStamp;
      this.#end();
      return timeStamp - this.#endedAt < BURST.milliseconds / BURST.keys;
    }
    const isCharacter = key.length === 1 || key === "Dead";
    if (!isCharacter || (key === " " && this.isIdle)) return false;
    this.#keys = [...this.#keys.slice(-MAX_SCAN_CHARACTERS), { key, code, timeStamp }];
    this.#isScanning ||=
      timeStamp - (this.#keys.at(-BURST.keys)?.timeStamp ?? -Infinity) <= BURST.milliseconds;
    this.#isScanning ||= !isInField && this.#keys.length >= BURST.keys;
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.#end(), PAUSE_MS);
    return this.#isScanning;
  }

  stop(): void {
    clearTimeout(this.#pause);
  }

  #end(): void {
    const [keys, wasScanning] = [this.#keys, this.#isScanning];
    this.#keys = [];
    this.#isScanning = false;
    this.stop();
    if (wasScanning) this.#onScan(textOf(keys));
  }
}

/** The places of the keys say what a US scanner meant, under any layout. */
function textOf(keys: Key[]): string {
  const typed = keys.map(({ key }) => (key === "Dead" ? "´" : key)).join("");
  const byPlace = keys.map(({ code }) => /^(?:Key|Digit|Numpad)(.)$/.exec(code)?.[1] ?? "").join("");
  return endsInPassCode(byPlace) && !endsInPassCode(typed) ? byPlace : typed;
}
