import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { localnet } from "../../../sdk/tests/support/chain.js";
import { appUrl, serveWithSettings } from "./sites.js";
import { installWallet, WALLET_NAME } from "./wallet.js";

const DESKTOP = { width: 1280, height: 860 };
const PHONE = { width: 375, height: 760 };
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
];

let browser;
beforeAll(async () => {
  const installed = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"].flatMap(
    (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const executablePath = process.env.LASTCALL_CHROMIUM ?? installed.find(existsSync);
  if (!executablePath) throw new Error("Install Chromium, or set LASTCALL_CHROMIUM to its path");
  browser = await chromium.launch({ executablePath, args: FLAGS });
});
afterAll(() => browser?.close());

/**
 * Opens the app in a fresh profile, connected as `signer` if there is one. The test then fails on any console
 * error or warning that `allowedErrors` does not match. `settings` replace those of the development server.
 */
export async function visit(
  route,
  { signer, prepare, allowedErrors, settings, url = appUrl, ...options } = {},
) {
  const context = await browser.newContext({
    viewport: DESKTOP,
    locale: "en-US",
    timezoneId: "UTC",
    // With no graphics card, a spinner costs more than the rest of a page.
    reducedMotion: "reduce",
    ...options,
  });
  context.setDefaultTimeout(60_000);
  const wallet = signer && (await installWallet(context, signer));
  const page = await context.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(String(error)));
  page.on(
    "console",
    (message) => ["error", "warning"].includes(message.type()) && errors.push(message.text()),
  );
  onTestFinished(async ({ task }) => {
    if (task.result.state === "fail" && !page.isClosed()) console.log(await page.locator("body").innerText());
    await context.close();
    expect(errors.filter((error) => !allowedErrors?.test(error))).toEqual([]);
  });
  if (settings) ({ url } = await serveWithSettings(settings));
  await prepare?.(page);
  await page.goto(url + route);

  const button = (name) => page.getByRole("button", { name, exact: true });
  const user = {
    page,
    wallet,
    button,
    press: (name) => button(name).click(),
    choose: (name) => page.getByRole("radio", { name, exact: true }).check(),
    follow: (name) => page.getByRole("link", { name, exact: true }).click(),
    fill: (label, text) => page.getByLabel(label, { exact: true }).fill(text),
    sees: (text) => page.getByText(text).first().waitFor(),
    /** Waits until a labelled value, anywhere or in the card named `within`, reads as expected. */
    reads: (label, expected, within) => {
      const scope = within ? page.getByRole("region", { name: within }) : page;
      const value = scope.locator(`dt:text-is("${label}") + dd`).first();
      return expect.poll(() => value.innerText()).toEqual(expected);
    },
    inspect: (name) => inspect(page, name),
  };
  if (signer) {
    await user.press("Connect wallet");
    await user.press(WALLET_NAME);
    await page.getByRole("dialog").waitFor({ state: "hidden" });
  }
  return user;
}

/** Tells a page that its tab has been hidden or shown. One that is shown reads the chain's clock at once. */
export function setVisibility(page, state) {
  return page.evaluate((value) => {
    Object.defineProperty(document, "visibilityState", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
  }, state);
}

/** Checks a screen with axe, and that it fits a phone. LASTCALL_SCREENSHOTS names a folder for pictures of it. */
async function inspect(page, name) {
  if (!(await page.evaluate("!!window.axe"))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${name}: ${id}: ${html}`))).toEqual([]);

  for (const viewport of [PHONE, DESKTOP]) {
    await page.setViewportSize(viewport);
    await expect.poll(() => page.evaluate("document.documentElement.scrollWidth")).toBe(viewport.width);
    const folder = process.env.LASTCALL_SCREENSHOTS;
    if (!folder) continue;
    await page.waitForTimeout(500);
    await page.screenshot({ path: join(folder, `${name}-${viewport.width}.png`), fullPage: true });
  }
}

/** Puts `intercept(request, forward)` between a page and the RPC node. Returning nothing drops the connection. */
export function interceptRpc(page, intercept) {
  return page.route(`${localnet.url}/`, async (route) => {
    const forward = async () => (await route.fetch()).text();
    const body = await intercept(route.request().postDataJSON(), forward).catch(() => undefined);
    const headers = { "access-control-allow-origin": "*", "content-type": "application/json" };
    await (body === undefined ? route.abort() : route.fulfill({ body, headers })).catch(() => undefined);
  });
}
