import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { PATIENCE, choose, download, show, upload } from "./harness.js";
import { app, assertCount, assertEffect, assertText, effectOf, file, openParts, openReport, runShownCode, session, text } from "./support.js";
import "./data.js";
import "./outcomes.js";
import "./planning.js";
import "./results.js";
import "./sessions.js";

const paper = () => effectOf('sw_fit(y ~ 1, sw_read("paper.csv"))');

// The app may delete a folder while it is being listed.
function uploaded() {
  try {
    return readdirSync(app.uploads, { recursive: true }).filter((name) => /(^|\/)0\.\w+$/.test(name));
  } catch (error) {
    if (error.code !== "ENOENT") throw error;
    return uploaded();
  }
}

async function assertUploads(expected) {
  for (const end = Date.now() + PATIENCE; uploaded().length !== expected && Date.now() < end;) await pause(20);
  assert.equal(uploaded().length, expected);
}

test("the example: every view, its code and its downloads", () => session(async (page) => {
  assert.match(app.url, /^http:\/\/127\.0\.0\.1:/);
  await assertText(page, "#data_source", /Simulated example/);
  await assertText(page, "#counts", /6 clusters over 7 periods/);
  assert.deepEqual(await runShownCode(page, "data_code", "trial$periods"), [7]);

  await show(page, "Recruitment");
  await choose(page, { panels: 3, figure_width: 25.4 });
  const [p, columns] = await runShownCode(page, "recruitment_code", "c(shift$p.value, curves$facet$params$ncol)");
  assert.equal(columns, 3);
  assert.ok((await text(page, "#shift_tests")).includes(p.toFixed(3)));
  const pdf = await download(page, "figure", file("curves.pdf"));
  assert.match(execFileSync("pdftotext", [pdf, "-"], { encoding: "utf8" }), /Ward F/);
  await choose(page, { figure_format: "png" });
  assert.equal(readFileSync(await download(page, "figure", file("curves.png"))).readUInt32BE(16), 3000);

  await show(page, "Analysis");
  await choose(page, { correlation: "ctd", trend: "period+bins4" });
  const expected = await effectOf('sw_fit(y ~ 1, sw_read(sw_example("recruitment")), correlation = "ctd", trend = "period+bins4")');
  await assertEffect(page, expected);
  assert.deepEqual(await runShownCode(page, "analysis_code", "effects$estimate"), [expected[0]]);
  for (const name of ["effects", "icc"]) await download(page, `save_${name}`, file(`${name}.csv`));
  await show(page, "Sensitivity");
  await download(page, "save_sensitivity", file("sensitivity.csv"));
  assert.deepEqual(
    await app.r('c(read.csv("effects.csv")$estimate, read.csv("sensitivity.csv")$estimate[12], nrow(read.csv("icc.csv")))'),
    [expected[0], expected[0], 2],
  );
  const report = await openReport(page, "report.html");
  assert.match(await report.textContent("body"), /4 equal parts of each period and a continuous-time decay/);
  assert.deepEqual(await report.$$eval("img", (all) => all.map((img) => img.naturalWidth > 0)), Array(8).fill(true));
  assert.doesNotMatch(await report.textContent("body"), /1 is 2024-01-01 to/);
}));

test("the paper's format, with and without an outcome", () => session(async (page) => {
  await upload(page, app.folder, "no outcome.csv");
  await show(page, "Recruitment");
  await assertCount(page, "#curves img, #shift_tests", 2);
  await show(page, "Analysis");
  await assertText(page, "#analysis_problem", /Choose the outcome/);
  await upload(page, app.folder, "paper.csv");
  await show(page, "Analysis");
  await assertEffect(page, await paper());
  await choose(page, { random: "correlated" });
  await assertText(page, "#analysis_problem", /needs a cluster intercept/);
  await assertCount(page, "#effects table, #icc table, #sensitivity img, #save_report", 0);
}));

test("a semicolon file with day-first dates, and a workbook", () => session(async (page) => {
  await upload(page, app.folder, "semicolons.csv");
  await assertText(page, "#trial_problem", /Choose the cluster/);
  await assertText(page, "#first_rows", /Station\s+Monat[^]*2024-01/);
  await assertCount(page, ".alert-danger", 0);
  await choose(page, { cluster: "Station", treatment: "Arm", period: "Monat", time: "Datum" });
  await assertText(page, "#data_tables", /2024-01-29\s+2024-02-25/);
  await show(page, "Analysis");
  await choose(page, { outcome: "Wert" });
  await assertEffect(page, await paper());
  await upload(page, app.folder, "book.xlsx");
  await choose(page, { sheet: "People" });
  await show(page, "Analysis");
  await assertEffect(page, await paper());
}));

test("a broken file, one too large, and then a good one", () => session(async (page) => {
  await show(page, "Analysis");
  await upload(page, app.folder, "broken.csv");
  await assertText(page, "#file_problem", /[Rr]ow 3/);
  await assertCount(page, "#design img, #counts, #data_tables table", 0);
  await show(page, "Analysis");
  await assertCount(page, "#effects table, #icc table, #sensitivity img", 0);
  await upload(page, app.folder, "paper.csv");
  const huge = file("huge.csv");
  writeFileSync(huge, "");
  truncateSync(huge, 129 * 2 ** 20);
  await page.setInputFiles("#file", huge);
  await page.waitForSelector("#file_problem :text('over 128 MB')");
  await assertCount(page, "#design img, #counts", 0);
  await upload(page, app.folder, "paper.csv");
  assert.equal(await text(page, "#file_problem"), "");
  await show(page, "Analysis");
  await assertEffect(page, await paper());
}));

test("markup and code in names stay text", () => session(async (page) => {
  const outcome = '<b>y</b>`); stop("ran") #';
  await upload(page, app.folder, "markup.csv");
  await assertText(page, "#data_tables", /<img src=x onerror/);
  await show(page, "Recruitment");
  await show(page, "Analysis");
  assert.ok((await text(page, "#covariates")).includes(outcome));
  await choose(page, { outcome, by: "@<i>group</i>" });
  await assertText(page, "#effects", /@<i>group<\/i> = <b>a & b<\/b>/);
  await assertEffect(page, await runShownCode(page, "analysis_code", 'tail(effects, 1)[c("estimate", "std.error", "conf.low", "conf.high")]'));
  assert.deepEqual(await page.evaluate(() => [window.hit, $("b, i, img[src=x]").length]), [undefined, 0]);
  const { report, folder } = await openParts(page, "markup");
  const part = (ending) => readFileSync(join(folder, readdirSync(folder).find((name) => name.endsWith(ending))), "utf8");
  assert.match(part("-influence.csv"), /^'=1\+1,/m);
  assert.match(part("-baseline.csv"), /^'@<i>group<\/i>,'=2\+2,/m);
  assert.match(part("-design.svg"), />&lt;img src=x onerror/);
  assert.ok((await report.textContent("body")).includes(outcome));
  assert.deepEqual(await report.evaluate(() => [window.hit, document.querySelectorAll("b, i, img[src=x]").length]), [undefined, 0]);
}));

test("two users keep their own data, which is deleted when they leave", async () => {
  await session((first) => session(async (second) => {
    await upload(first, app.folder, "paper.csv");
    await upload(second, app.folder, "15000.csv");
    await Promise.all([show(first, "Analysis"), show(second, "Analysis")]);
    await assertEffect(first, await paper());
    await assertEffect(second, await effectOf('sw_fit(y ~ 1, sw_read("15000.csv"))'));
    await assertUploads(2);
  }));
  await assertUploads(0);
});
