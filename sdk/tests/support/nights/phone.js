// A door's phone in a random night. It notes all that it was given and all that it showed.
import * as sdk from "@lastcall/sdk";
import { generateKeyPairSigner } from "@solana/kit";

export async function appointPhone(night, name, lamports) {
  const { vm, organiser, entrance } = night;
  const key = await generateKeyPairSigner();
  await sdk.appointDoor(vm.client, { organiser, entrance, key: key.address, name, lamports });
  const door = (await sdk.listDoors(vm.client, entrance.address)).find((it) => it.key === key.address);
  return new Phone(night, key, door);
}

class Phone {
  /** What was held up or typed, by the number of its scan. */
  given = new Map();
  /** Each `{ screen, at }` in turn. The screen is undefined while the page is closed. */
  shown = [];
  stored = new Map();
  /** Whether the page keeps to a public node's limits. */
  pace;
  queue;

  constructor(night, key, door) {
    Object.assign(this, { night, key, door });
  }

  get screen() {
    return this.shown.at(-1)?.screen;
  }

  async open(world) {
    this.line ??= world.newLine();
    const { transport, websocketUrl } = this.line;
    const page = (this.page = { isOpen: true });
    const store = {
      read: async () => structuredClone([...this.stored]),
      async write(entries) {
        if (!page.isOpen) return new Promise(() => undefined);
        for (const [name, value] of structuredClone(entries)) stored.set(name, value);
        await new Promise((resolve) => setTimeout(resolve, 5));
      },
    };
    const { stored } = this;
    // A closed page asks nothing more, but what it has sent still arrives.
    const ask = (request) => (page.isOpen ? transport(request) : new Promise(() => undefined));
    const client = world.vm.newClient({
      transport: ask,
      websocketUrl,
      confirmIntervalMs: 250,
      pace: this.pace,
    });
    this.queue = await sdk.openScanQueue(client, {
      ...{ entrance: this.night.entrance.address, key: this.key, store },
      onChange: (screen) => this.shown.push({ screen, at: performance.now() }),
    });
    if (this.line.state === "refusing") this.queue.keeper.noteNetwork(false);
  }

  close() {
    this.page.isOpen = false;
    this.queue.stop();
    this.queue = undefined;
    this.shown.push({ screen: undefined, at: performance.now() });
  }

  /** The admissions that the phone has stored, and not yet sent. */
  get unsent() {
    return [...this.stored].flatMap(([name, value]) => (value && name.startsWith("unsent ") ? [value] : []));
  }
}
