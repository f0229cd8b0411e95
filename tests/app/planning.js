import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, download, settle, show } from "./harness.js";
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
  await choose(page, { plan_correlation: "ctd", plan_analysis: "ne" });
  const [power] = await app.r(`sw_power(sw_scenario(sw_design(24, 7), 30, icc = 0.05, cac = 0.5, effect = 0.25,
    correlation = "ctd"), sw_analysis("ne", vcov = "CR3"))$power`);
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
  await choose(page, { plan_family: "poisson", plan_cohort: true, plan_approach: "gee" });
  assert.equal(await text(page, "#power_value"), await powerOf("rates = c(1, 0.8), iac = 0.4"));
}));

test("the defaults plan for the default analysis, and the curve holds the answer", () => session(async (page) => {
  await choose(page, {
    plan_clusters: 11, plan_periods: 6, plan_family: "binomial", plan_risk: 0.2, plan_risk_treated: 0.14, plan_icc: 0.02, plan_cac: 0.8,
  });
  await assertText(page, "#power_test", /t test at the 5% level, with cluster-robust \(CR3\) standard errors and 9 degrees/);
  await assertText(page, "#sizes", /per cluster-period\s+11\s+167\s/);
  const [points, own, answer] = await runShownCode(page, "planning_code", `c(nrow(curve),
    curve$power[curve$value == 11] - power$power, curve$power[curve$value == by_clusters$clusters] - by_clusters$power)`);
  assert.ok(points >= 8 && Math.abs(own) < 1e-9 && Math.abs(answer) < 1e-9, `${[points, own, answer]}`);
  const [corner] = await app.r(`sw_power(sw_scenario(sw_design(11, 6), 30, risks = c(0.2, 0.14), icc = 0.04, cac = 0.95),
    sw_analysis(approach = "gee", vcov = "CR3"))$power`);
  assert.equal((await text(page, "#power_grid tr:last-child td:last-child")).trim(), percent(corner));
}, "Planning"));

test("any design can be planned, allocated, saved and loaded", () => session(async (page) => {
  await choose(page, { plan_type: "matrix", plan_matrix: "0 1 1\n0 x 1" });
  await assertText(page, "#planning_problem", /holds 'x'/);
  await choose(page, { plan_matrix: "0\t1\t\n0\t1\t1\n0\t0\t1\n\t0\t1\n0\t0\t0\n1\t1\t1", plan_attrition: 0.2, plan_effect: 0.6 });
  const design = "rbind(c(0, 1, NA), c(0, 1, 1), c(0, 0, 1), c(NA, 0, 1), 0, 1)";
  const scenario = (more = "") => `sw_scenario(${design}, 30, icc = 0.05, cac = 0.5, effect = 0.6, attrition = 0.2${more})`;
  const powerOf = async (code) => percent(...await app.r(`sw_power(${code}, sw_analysis(vcov = "CR3"))$power`));
  assert.equal(await text(page, "#power_value"), await powerOf(scenario()));
  await choose(page, { plan_allocate_names: "A, east\nB\nC\nD\nE\nF", plan_allocate_strata: "1\n1\n1\n2\n2\n2", plan_allocate_seed: 7 });
  await assertText(page, "#plan_allocation tbody", /A, east\s+1\s/);
  await page.getByText("Save or load the scenario").click();
  await download(page, "save_scenario", file("scenario.json"));
  assert.deepEqual(await app.r(`all.equal(sw_load("scenario.json"), ${scenario()})`), [true]);

  const load = async (code, awaited) => {
    await app.r(`sw_save(${code}, "other.json")`);
    await page.setInputFiles("#plan_file", file("other.json"));
    await page.locator(awaited).waitFor();
    await settle(page);
  };
  await load("sw_scenario(sw_design(9, 6, step = 2), 20, icc = 0.02, cac = 0.9, risks = c(0.4, 0.25))", "#plan_risk");
  const form = await Promise.all(["clusters", "step", "risk_treated", "attrition"].map((id) => page.inputValue(`#plan_${id}`)));
  assert.deepEqual(form, ["9", "2", "0.25", "0"]);
  const trended = scenario(", trend = c(0, 1, 3)").replace(", 30,", ", c(30, 10),");
  await load(trended, "#plan_forget_file");
  assert.equal(await text(page, "#power_value"), await powerOf(trended));
}, "Planning"));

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
  assert.equal(await text(page, "#search_found"), `${people} participants in ${clusters} clusters give ${percent(Math.floor(1000 * power) / 1000)} power`);
  await assertText(page, "#search_comparison", /Staircase/i);
  await download(page, "save_design", file("design.csv"));
  assert.deepEqual(await app.r('30 * sum(!is.na(read.csv("design.csv")[-1]))'), [people]);
  const names = Array.from({ length: clusters }, (_, k) => `Ward ${k + 1}, ${k % 2 ? "North" : "South"}`);
  await choose(page, { allocate_names: names.join("\n"), allocate_seed: 381 });
  await assertText(page, "#allocation", /Ward 1, South/);
  await assertCount(page, "#allocation tbody tr", clusters);

  await choose(page, { search_power: 0.9999 });
  await assertCount(page, "#search_found, #search_design img, #allocation table", 0);
  await page.click("#search");
  await page.waitForSelector("#search_problem .alert");
}));

test("planning for non-inferiority, and for ordinal and time-to-event outcomes", () => session(async (page) => {
  const powerOf = async (outcome, more = "") => percent(...await app.r(`sw_power(
    sw_scenario(sw_design(16, 5), 30, cac = 0.5, ${outcome}), sw_analysis(vcov = "CR3")${more})$power`));
  await choose(page, { plan_effect: 0, plan_alternative: "less", plan_margin: 0.3 });
  assert.equal(await text(page, "#power_value"), await powerOf("icc = 0.05", ', null = 0.3, alternative = "less"'));
  await assertText(page, "#power_test", /one-sided t test at the 2.5% level/);
  await choose(page, { plan_alternative: "", plan_family: "ordinal" });
  assert.equal(await text(page, "#power_value"), await powerOf('icc = 0.05, family = "ordinal", baseline = c(0.2, 0.5, 0.3), ratio = 0.7'));
  await choose(page, { plan_family: "survival" });
  assert.equal(await text(page, "#power_value"), await powerOf('cluster_sd = 0.3, family = "survival", risks = c(0.3, 0.2), follow_up = 30'));
}, "Planning"));
