// What the tests share: one running app, and assertions that first wait for the page to catch up.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { download, settle, start } from "./harness.js";

export const app = await start();
after(() => app.stop());

export const file = (name) => join(app.folder, name);

export const effectOf = (fit, options = "") =>
  app.r(`tail(sw_effect(${fit}${options}), 1)[c("estimate", "std.error", "conf.low", "conf.high")]`);

export const rounded = (numbers) => numbers.map((x) => Number(x.toPrecision(3)));

export async function text(page, selector) {
  await settle(page);
  return page.textContent(selector);
}

export const assertText = async (page, selector, pattern) => assert.match(await text(page, selector), pattern);

export async function assertCount(page, selector, expected) {
  await settle(page);
  assert.equal(await page.locator(selector).count(), expected, selector);
}

// Which inputs apply. One that is folded away under a heading still does, so headings are opened first.
export async function assertShown(page, expected) {
  await settle(page);
  for (const [id, wanted] of Object.entries(expected)) {
    const input = page.locator(`#${id}`);
    await input.evaluate((element) => element.closest("details")?.setAttribute("open", ""));
    assert.equal(await input.isVisible(), wanted, id);
  }
}

export async function numbersIn(page, selector) {
  await settle(page);
  return (await page.locator(selector).allTextContents()).map(parseFloat);
}

export async function assertEffect(page, expected) {
  await settle(page);
  const row = page.locator("#effects tbody tr").last();
  assert.equal(await row.count(), 1, await page.textContent("#analysis_problem"));
  const cells = await row.locator("td").allTextContents();
  assert.deepEqual([cells[1], cells[2], ...cells[3].split(" to ")].map(Number), rounded(expected));
}

// Runs the code that a view shows, and then an expression.
export async function runShownCode(page, id, then) {
  await page.locator(`details:has(#${id}) summary`).click();
  return app.r(`${await text(page, `#${id}`)}\n${then}`);
}

async function openFile(page, path) {
  const report = await page.context().newPage();
  await report.goto(pathToFileURL(path).href);
  return report;
}

export const openReport = async (page, name) => openFile(page, await download(page, "save_report", file(name)));

// Downloads the report with its tables and figures, and unpacks them in a folder of this name.
export async function openParts(page, name) {
  await download(page, "save_parts", file(`${name}.zip`));
  await app.r(`unzip("${name}.zip", exdir = "${name}")`);
  return { folder: file(name), report: await openFile(page, join(file(name), "report.html")) };
}

export async function session(work, view = "Data") {
  const page = await app.open(1280, view);
  try {
    await work(page);
    await settle(page);
    assert.deepEqual(page.faults, []);
    assert.deepEqual(await page.locator(".shiny-output-error:not(:empty)").allTextContents(), []);
  } catch (error) {
    console.error(app.log());
    throw error;
  } finally {
    await page.context().close();
  }
}
