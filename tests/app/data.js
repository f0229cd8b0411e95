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
  await assertText(page, "#counts", /800 people in 8 clusters over 5 periods/);
  await assertCount(page, "#data_summary .alert-warning", 0);
  await show(page, "Analysis");
  await choose(page, { trend: "period+bins4" });
  await assertEffect(page, await effectOf('sw_fit(y ~ 1, sw_read("paper.csv"), trend = "period+bins4")'));
}));

test("a row filter, balance, and recruitment from counts", () => session(async (page) => {
  await upload(page, app.folder, "binary.csv");
  await choose(page, { filter1: "age", filter1_from: "old" });
  await assertText(page, "#trial_problem", /'old' is no limit for age/);
  await choose(page, { filter1_from: 60, filter2: "sex" });
  await page.locator("#filter2_values").getByLabel("m", { exact: true }).uncheck();
  const [kept] = await app.r('with(read.csv("binary.csv"), sum(age >= 60 & sex == "f", na.rm = TRUE))');
  await assertText(page, "#counts", new RegExp(`^${kept} people`));
  assert.deepEqual(await runShownCode(page, "data_code", "trial$people"), [kept]);
  await show(page, "Balance");
  await choose(page, { compared: ["age"] });
  const [mean] = await app.r('with(read.csv("binary.csv"), mean(age[age >= 60 & sex == "f" & trt == 0], na.rm = TRUE))');
  await assertText(page, "#baseline", new RegExp(`age, mean \\(SD\\)\\s+${mean.toPrecision(3)} `));
  const [p] = await runShownCode(page, "balance_code", "balance$p.value");
  await assertText(page, "#adjusted", new RegExp(p.toFixed(3)));

  await upload(page, app.folder, "daily.csv");
  await choose(page, { count: "n" });
  await assertText(page, "#counts", /^800 people/);
  await show(page, "Recruitment");
  const [timing] = await app.r('sw_recruitment(sw_read("paper.csv"), seed = 1)$p.value');
  await assertText(page, "#shift_tests", new RegExp(timing.toFixed(3)));
}));
