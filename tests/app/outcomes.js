import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { choose, show, upload } from "./harness.js";
import {
  app, assertCount, assertEffect, assertShown, assertText, effectOf, numbersIn, openParts, rounded, runShownCode, session, text,
} from "./support.js";

const ratioOf = (fit) => effectOf(fit, ", exponentiate = TRUE");
const binary = (more = "") =>
  `sw_fit(status == "readmitted" ~ age + sex, sw_read("binary.csv"), "ward", "trt", "period", "date", family = binomial()${more})`;

test("from an uploaded file of a binary outcome to a report, with no code typed", () => session(async (page) => {
  await upload(page, app.folder, "binary.csv");
  await show(page, "Analysis");
  await assertShown(page, { two_valued: false, event: false, approach: false, trials: false });
  await choose(page, { outcome: "status" });
  assert.equal(await page.inputValue("#family"), "binomial");
  await assertShown(page, { two_valued: true, event: true, approach: true, link: true, exposure: false });
  await choose(page, { event: { label: "readmitted" }, covariates: ["age", "sex", "one"] });
  const expected = await ratioOf(binary());
  await assertEffect(page, expected);
  await assertText(page, "#effects", /Conditional odds ratio/);
  await assertText(page, "#fit_summary", /adjusted for age, sex, on 997 participants[^]*status = readmitted[^]*'one'/);
  const margins = await app.r(`sw_margins(${binary()})$estimate`);
  const points = margins.slice(0, 3).map((risk) => Number((100 * risk).toFixed(1)));
  assert.deepEqual(await numbersIn(page, "#margins td:nth-child(2)"), [...points, ...rounded(margins.slice(3))]);
  assert.deepEqual(await runShownCode(page, "analysis_code", "margins$estimate"), margins);
  await show(page, "Outcome");
  await assertCount(page, "#outcome_plot img, #residual_plot img", 2);

  const { report, folder } = await openParts(page, "binary");
  assert.deepEqual(await report.locator("h2").allTextContents(), [
    "Result", "Flow of participants", "Baseline characteristics", "Design", "Outcome in each cluster",
    "Correlation within clusters", "Recruitment", "Sensitivity analyses", "Methods", "Notes for the analyst",
  ]);
  const section = (title) => report.locator("section", { has: report.locator("h2", { hasText: title }) }).textContent();
  assert.doesNotMatch(await report.textContent("body"), /not available/);
  assert.match(await section("Flow"), /Left out: [^\n]*age/);
  assert.match(await section("Baseline"), /age, mean \(SD\)[^]*sex: m, n \(%\)/);
  assert.match(await section("Result"), new RegExp(`Conditional odds ratio[^]*${expected[0].toPrecision(3)}[^]*Marginal risk difference`));
  const sensitivity = await section("Sensitivity");
  assert.match(sensitivity, new RegExp(`DTD\\s+period\\s+${expected[0].toPrecision(3)}\\s`));
  assert.match(await section("Methods"), /logistic mixed model[^]*adjusted for age, sex\. [^]*Of 1000 rows, 3 were left out/);
  const files = readdirSync(folder);
  const figures = await report.locator("img").count();
  for (const kind of [".svg", ".pdf"]) assert.equal(files.filter((name) => name.endsWith(kind)).length, figures);
  const table = readFileSync(join(folder, files.find((name) => name.endsWith("-effect.csv"))), "utf8");
  assert.equal(Number(Number(table.split("\n")[1].split(",")[2]).toPrecision(12)), expected[0]);

  await show(page, "Effect");
  await choose(page, { approach: "gee", link: "log", fixed_icc: 0.05, fixed_cac: 0.8 });
  await assertEffect(page, await ratioOf(binary(', approach = "gee", link = "log", fixed = c(icc = 0.05, cac = 0.8)')));
  await assertText(page, "#effects", /Marginal risk ratio/);
  await choose(page, { approach: "mixed", link: "logit", fixed_icc: "", fixed_cac: "" });
  await assertEffect(page, expected);
  // The approach and the link are now hidden, and must not reach a linear model.
  await choose(page, { approach: "gee", link: "log", outcome: "age" });
  await assertText(page, "#effects", /Mean difference for age/);
}));

test("SPSS, SAS and Stata files are read, and R's own are not", () => session(async (page) => {
  const expected = await ratioOf(binary());
  await upload(page, app.folder, "binary.sav");
  await assertText(page, "#data_summary", /Declared missing values[^]*Intervention/);
  await show(page, "Analysis");
  await choose(page, { outcome: "status", event: { label: "Readmitted (2)" }, covariates: ["age", "sex"] });
  await assertEffect(page, expected);
  await upload(page, app.folder, "binary.xpt");
  await show(page, "Analysis");
  await choose(page, { outcome: "status", covariates: ["age", "sex"] });
  await assertShown(page, { event: false });
  await assertEffect(page, expected);

  await upload(page, app.folder, "falls.dta");
  await show(page, "Analysis");
  await choose(page, { outcome: "falls", family: "poisson", exposure: "days" });
  await assertEffect(page, await ratioOf('sw_fit(falls ~ offset(log(days)), sw_read("falls.dta"), "cluster", "trt", "period", family = poisson())'));
  await assertText(page, "#margins", /Rate under control/);
  await choose(page, { outcome: "days" });
  assert.deepEqual([await page.inputValue("#family"), await page.inputValue("#exposure")], ["gaussian", ""]);

  await upload(page, app.folder, "binary.rds");
  await assertText(page, "#file_problem", /never loads[^]*can run any code/);
  await assertCount(page, "#design img, #counts", 0);
}));

test("the real trial's events out of trials, with every option of the core on offer", () => session(async (page) => {
  await page.click("#example_events");
  await assertText(page, "#counts", /14834 participants in 12 clusters/);
  await show(page, "Analysis");
  const fit = 'sw_fit(cbind(adverse, n - adverse) ~ 1, read.csv(sw_example("events")), "ward", "trt", "period", family = binomial())';
  await assertEffect(page, await ratioOf(fit));
  for (const name of ["correlation", "effect", "trend", "vcov", "family"]) {
    const offered = await page.$$eval(`#${name} option`, (all) => all.map((one) => one.value).filter(Boolean));
    assert.deepEqual(offered, await app.r(`sw_options()$options$${name}$values`));
  }
  await choose(page, { vcov: "MBN" });
  await assertEffect(page, await effectOf(fit, ', "MBN", exponentiate = TRUE'));
}));

test("a cohort with subgroups, a spline and a randomisation test", () => session(async (page) => {
  await upload(page, app.folder, "cohort.csv");
  await show(page, "Analysis");
  assert.match(await text(page, "#fit_summary .alert-warning"), /person/);
  await show(page, "Data");
  await choose(page, { person: "id" });
  await show(page, "Analysis");
  await assertCount(page, "#fit_summary .alert-warning", 0);
  await assertText(page, "#icc", /IAC/);
  await choose(page, { by: "sex", vcov: "FG" });
  const fit = (more) => `sw_fit(y ~ 1, sw_read("cohort.csv"), "cluster", "trt", "period", person = "id", ${more})`;
  await assertEffect(page, await effectOf(fit('by = "sex"'), ', "FG"'));
  const [p] = await app.r(`sw_interaction(${fit('by = "sex"')}, "FG")$p.value`);
  await assertText(page, "#joint_tests", new RegExp(`interaction[^]*p = ${p.toFixed(3)}`));
  await assertCount(page, "#effect_plot img", 1);
  await choose(page, { by: "", effect: "exposure-spline3", effect_number: 2 });
  await assertEffect(page, await effectOf(fit('effect = "exposure-spline2"'), ', "FG"'));

  await show(page, "Randomisation");
  await choose(page, { reassignments: 39 });
  await page.click("#randomise");
  await page.waitForSelector("#randomisation table");
  const [exact] = await runShownCode(page, "randomisation_code", "test$p.value");
  await assertText(page, "#randomisation", new RegExp(exact.toFixed(3)));
  await choose(page, { effect: "constant" });
  await assertCount(page, "#randomisation table", 0);
}));

test("ordinal, time-to-event and negative binomial outcomes", () => session(async (page) => {
  const fit = (formula, more) => `sw_fit(${formula}, sw_read("five outcomes.csv"), "ward", "trt", "period", "date", ${more})`;
  await upload(page, app.folder, "five outcomes.csv");
  await show(page, "Analysis");
  await choose(page, { outcome: "falls", family: "negbin", cluster_effects: "fixed" });
  await assertEffect(page, await ratioOf(fit("falls ~ 1", 'family = "negbin", cluster_effects = "fixed"')));
  await choose(page, { cluster_effects: "random", outcome: "grade", family: "ordinal", category_order: "none\nmild\nsevere" });
  await assertEffect(page, await ratioOf(fit("grade ~ 1", 'family = "ordinal", categories = c("none", "mild", "severe")')));
  await assertText(page, "#margins tbody", /^none[^]*mild[^]*severe/);
  await page.click("#add_outcome");
  await choose(page, { outcome: "left", family: "survival", approach: "gee", follow_up: "stay", event: { label: "died" }, at: 10 });
  const cox = fit("Surv(stay, left) ~ 1", 'event = "died", approach = "gee"');
  const [hazard] = await ratioOf(cox);
  await assertEffect(page, await ratioOf(cox));
  const [risk] = await app.r(`sw_margins(${cox}, at = 10)$estimate`);
  await assertText(page, "#margins", new RegExp(`cumulative incidences[^]*control\\s+${(100 * risk).toFixed(1)}%`));
  await page.click("#add_outcome");
  await show(page, "Outcome");
  await assertText(page, "#residual_notes", /Check of proportional hazards/);
  await assertCount(page, "#outcome_plot img", 1);
  await show(page, "Results");
  await assertText(page, "#results_table", new RegExp(`grade[^]*odds ratio[^]*left[^]*${hazard.toFixed(2)} \\(`));
}));
