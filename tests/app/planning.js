import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, download, show } from "./harness.js";
import { app, assertCount, assertShown, assertText, file, runShownCode, session, text } from "./support.js";

const percent = (share) => `${(100 * share).toFixed(1)}%`;

test("planning follows its inputs, from the keyboard", () => session(async (page) => {
  await show(page, "Planning");
  await page.focus("#plan_clusters");
  await page.keyboard.press("Control+A");
  await page.keyboard.type("24");
  await page.keyboard.press("Tab");
  await page.keyboard.type("7");
  await page.keyboard.press("Tab");
  await choose(page, { plan_analysis: "ne" });
  const [power] = await app.r(`sw_power(sw_scenario(sw_design(24, 7), 30, icc = 0.05, cac = 0.5, effect = 0.25,
    correlation = "ctd"), sw_analysis("ne"))$power`);
  assert.equal(await text(page, "#power_value"), `${(100 * power).toFixed(1)}%`);
  assert.deepEqual(await runShownCode(page, "planning_code", "power$power"), [power]);
  await assertCount(page, "#sizes tbody tr", 3);
  await choose(page, { plan_icc: 1 });
  await assertText(page, "#planning_problem", /'icc' is 1/);
  await assertCount(page, "#power_value, #power_curve img, #sizes table", 0);
  const unlabelled = await page.$$eval("input, select", (all) => all.filter((one) => !one.labels?.length && !one.readOnly).map((one) => one.id));
  assert.deepEqual(unlabelled, []);
}));

test("planning a binary, a count and a cohort trial", () => session(async (page) => {
  await show(page, "Planning");
  await assertShown(page, { plan_effect: true, plan_risk: false, plan_approach: false, plan_iac: false });
  await choose(page, { plan_correlation: "ne", plan_family: "binomial", plan_risk_treated: 0.18, plan_vcov: "CR3" });
  await assertShown(page, { plan_effect: false, plan_sd: false, plan_risk: true, plan_approach: true });
  const powerOf = async (outcome) => percent(...await app.r(`sw_power(sw_scenario(sw_design(16, 5), 30, icc = 0.05, cac = 0.5,
    correlation = "ne", ${outcome}), sw_analysis("ne", approach = "gee", vcov = "CR3"))$power`));
  assert.equal(await text(page, "#power_value"), await powerOf("risks = c(0.3, 0.18)"));
  await assertText(page, "#sizes", /Risk under intervention/);
  await assertText(page, "#planning_code", /risks = c\(0\.3,\s+0\.18\)/);
  await choose(page, { plan_family: "poisson", plan_cohort: true });
  assert.equal(await text(page, "#power_value"), await powerOf("rates = c(1, 0.8), iac = 0.4"));
}));

test("a search shows progress, and its design can be kept and allocated", () => session(async (page) => {
  await show(page, "Search");
  await choose(page, { search_power: 0.7, end_treated: true });
  await page.evaluate(() => $(document).on("shiny:message", ({ message }) => {
    if (message.progress?.message?.message === "Searching") window.progressed = true;
  }));
  await page.click("#search");
  await page.waitForSelector("#search_found");
  assert.equal(await page.evaluate(() => window.progressed), true);
  const [people, clusters, power] = await runShownCode(page, "search_code", "found[c('people', 'clusters', 'power')]");
  assert.ok(power >= 0.7);
  assert.equal(await text(page, "#search_found"), `${people.toLocaleString("en")} people in ${clusters} clusters give ${percent(Math.floor(1000 * power) / 1000)} power`);
  await assertText(page, "#search_comparison", /Staircase/i);
  await download(page, "save_design", file("design.csv"));
  assert.deepEqual(await app.r('30 * sum(!is.na(read.csv("design.csv")[-1]))'), [people]);
  const names = Array.from({ length: clusters }, (_, k) => `Ward ${k + 1}, ${k % 2 ? "North" : "South"}`);
  await choose(page, { allocate_names: names.join("\n"), allocate_seed: 381 });
  await assertCount(page, "#allocation tbody tr", clusters);

  await choose(page, { search_power: 0.9999 });
  await assertCount(page, "#search_found, #search_design img, #allocation table", 0);
  await page.click("#search");
  await page.waitForSelector("#search_problem .alert");
}));
