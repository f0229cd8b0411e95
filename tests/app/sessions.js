import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, reload, show, upload } from "./harness.js";
import { app, assertCount, assertText, session, text } from "./support.js";

test("the app opens on its purpose, with planning before analysis", () => session(async (page) => {
  assert.match(await page.locator(".start").innerText(), /^Plan and analyse[^]*1\. Plan[^]*2\. Analyse/);
  await page.click("#go_Planning");
  await page.locator("#power_value").waitFor();
}, null));

test("a reload keeps the file, the view and every setting", () => session(async (page) => {
  await upload(page, app.folder, "binary.csv");
  await choose(page, { filter1: "age", filter1_from: 60 });
  await show(page, "Planning");
  await choose(page, { plan_family: "binomial", plan_approach: "mixed", plan_clusters: 9 });
  await show(page, "Analysis");
  await choose(page, { outcome: "status", event: { label: "home" }, approach: "gee", link: "log", covariates: ["age", "sex"] });
  const code = await page.locator("details:has(#analysis_code) summary").click().then(() => text(page, "#analysis_code"));
  assert.match(code, /age >=\s+60[^]*link = "log"[^]*event = "home"/);
  const effects = await text(page, "#effects table");
  await reload(page);
  await page.locator("#effects table").waitFor();
  assert.equal(await text(page, "#effects table"), effects);
  assert.deepEqual([await page.inputValue("#plan_approach"), await page.inputValue("#plan_clusters")], ["mixed", "9"]);
}));

test("a long simulation holds up nobody, and can be cancelled", () => session(async (first) => {
  await choose(first, { plan_trials: 5000000 });
  await first.click("#plan_simulate");
  await first.locator(".job").waitFor();
  await session((second) => assertText(second, "#counts", /6 clusters/));
  await first.locator(".job").getByText("Cancel").click();
  await assertText(first, "#simulated", /Simulating was cancelled/);
  await choose(first, { plan_trials: 100 });
  await first.click("#plan_simulate");
  await assertCount(first, "#simulated table", 1);
}, "Planning"));
