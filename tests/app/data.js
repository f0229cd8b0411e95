import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, show, upload } from "./harness.js";
import { app, assertCount, assertEffect, assertShown, assertText, effectOf, runShownCode, session, text } from "./support.js";

test("nested wards, two phases, serial dates and each site's calendar give the clean fit", () => session(async (page) => {
  await upload(page, app.folder, "untidy.csv");
  await assertShown(page, { treated: false, date_origin: false });
  await choose(page, { treatment: "phase" });
  await assertText(page, "#trial_problem", /treated/);
  await choose(page, { treated: ["1", "2"] });
  assert.match(await text(page, "#data_summary .alert-warning"), /hospital/);
  await choose(page, { site: "hospital", time: "day" });
  await assertText(page, "#trial_problem", /look like dates/);
  await choose(page, { date_origin: "excel", calendar: "cluster", cluster_start: "opened", period_length: "4 weeks" });
  await assertText(page, "#counts", /800 participants in 8 clusters over 5 periods/);
  await assertCount(page, "#data_summary .alert-warning", 0);
  await show(page, "Analysis");
  await choose(page, { trend: "period+bins4" });
  await assertEffect(page, await effectOf('sw_fit(y ~ 1, sw_read("paper.csv"), trend = "period+bins4")'));
}));

test("a hidden sheet is passed over, and numbers can be categories", () => session(async (page) => {
  await upload(page, app.folder, "graded.xlsx");
  assert.equal(await page.inputValue("#sheet"), "Final");
  await show(page, "Analysis");
  await choose(page, { covariates: ["grade"] });
  await assertEffect(page, await effectOf('sw_fit(y ~ grade, sw_read("graded.xlsx"))'));
  await choose(page, { categories: ["grade"] });
  await assertEffect(page, await effectOf('sw_fit(y ~ factor(grade), sw_read("graded.xlsx"))'));
  await show(page, "Balance");
  await choose(page, { compared: ["grade"] });
  await assertText(page, "#baseline", /grade: 3, n \(%\)/);
}));

test("a frequency table of a trial with one period, and a logged outcome", () => session(async (page) => {
  await upload(page, app.folder, "frequencies.csv");
  await assertText(page, "#trial_problem", /a period or a date/);
  await choose(page, { one_period: true, count: "n" });
  await show(page, "Analysis");
  const fit = (formula, more) => `sw_fit(${formula}, read.csv("parallel.csv"), "cluster", "trt"${more})`;
  await assertEffect(page, await effectOf(fit("y ~ 1", ", family = binomial"), ", exponentiate = TRUE"));
  await upload(page, app.folder, "parallel.csv");
  await choose(page, { one_period: true });
  await show(page, "Analysis");
  await choose(page, { outcome: "stay", logged: true, level: 0.9 });
  await assertEffect(page, await effectOf(fit("log(stay) ~ 1", ""), ", level = 0.9, exponentiate = TRUE"));
  await assertText(page, "#effects", /90% CI/);
}));

test("a row filter, balance, and recruitment from counts", () => session(async (page) => {
  await upload(page, app.folder, "binary.csv");
  await choose(page, { filter1: "age", filter1_from: "old" });
  await assertText(page, "#trial_problem", /'old' is no limit for age/);
  await choose(page, { filter1_from: 60, filter2: "sex" });
  await page.locator("#filter2_values").getByLabel("m", { exact: true }).uncheck();
  const [kept] = await app.r('with(read.csv("binary.csv"), sum(age >= 60 & sex == "f", na.rm = TRUE))');
  await assertText(page, "#counts", new RegExp(`^${kept} participants`));
  assert.deepEqual(await runShownCode(page, "data_code", "trial$people"), [kept]);
  await show(page, "Balance");
  await choose(page, { compared: ["age"] });
  const [mean] = await app.r('with(read.csv("binary.csv"), mean(age[age >= 60 & sex == "f" & trt == 0], na.rm = TRUE))');
  await assertText(page, "#baseline", new RegExp(`age, mean \\(SD\\)\\s+${mean.toPrecision(3)} `));
  const [p] = await runShownCode(page, "balance_code", "balance$p.value");
  await assertText(page, "#adjusted", new RegExp(p.toFixed(3)));

  await upload(page, app.folder, "daily.csv");
  await choose(page, { count: "n" });
  await assertText(page, "#counts", /^800 participants/);
  await show(page, "Recruitment");
  const [timing] = await app.r('sw_recruitment(sw_read("paper.csv"), seed = 1)$p.value');
  await assertText(page, "#shift_tests", new RegExp(timing.toFixed(3)));
}));
