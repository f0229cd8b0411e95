import assert from "node:assert/strict";
import { readFileSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { choose, download, rscript, settle, show, start, upload } from "./harness.js";

let app;
let paper;

// Numbers from the package itself, in a process of its own.
function numbers(code) {
  return rscript(["-e", `library(ctwedge); cat(sprintf("%.12g", unlist({${code}})))`], app.folder).trim().split(/\s+/).map(Number);
}

const effectOf = (fit) => numbers(`tail(sw_effect(${fit}), 1)[c("estimate", "std.error", "conf.low", "conf.high")]`);

async function assertEffect(page, expected) {
  const cells = await page.locator("#effects tbody tr").last().locator("td").allTextContents();
  const shown = [cells[1], cells[2], ...cells[3].split(" to ")].map(Number);
  assert.deepEqual(shown, expected.map((x) => Number(x.toPrecision(3))));
}

// Runs the code that a view shows, and then an expression.
async function runShownCode(page, id, then) {
  await page.locator(`details:has(#${id}) summary`).click();
  await settle(page);
  writeFileSync(join(app.folder, "shown.R"), await page.textContent(`#${id}`));
  return numbers(`source("shown.R"); ${then}`);
}

async function session(work) {
  const page = await app.open();
  await work(page);
  assert.deepEqual(page.faults, []);
  assert.equal(await page.locator(".shiny-output-error:not(:empty), #shiny-disconnected-overlay").count(), 0, app.log());
  await page.context().close();
}

const uploaded = () => readdirSync(app.uploads, { recursive: true }).filter((name) => /0\.(csv|xlsx)$/.test(name));

before(async () => {
  app = await start();
  paper = effectOf('sw_fit(y ~ 1, sw_read("paper.csv"))');
});
after(() => app.stop());

test("the example: every view, its code and its downloads", () => session(async (page) => {
  assert.match(app.url, /^http:\/\/127\.0\.0\.1:/);
  assert.match(await page.textContent("#data_summary"), /Simulated example[^]*6 clusters over 7 periods/);
  assert.deepEqual(await runShownCode(page, "data_code", "trial$periods"), [7]);

  await show(page, "Recruitment");
  await page.fill("#panels", "3");
  await page.fill("#figure_width", "25.4");
  await settle(page);
  const [p, columns] = await runShownCode(page, "recruitment_code", "c(shift$p.value, curves$facet$params$ncol)");
  assert.equal(columns, 3);
  assert.ok((await page.textContent("#shift_tests")).includes(p.toFixed(3)));
  const pdf = await download(page, "figure", join(app.folder, "curves.pdf"));
  assert.match(execFileSync("pdftotext", [pdf, "-"], { encoding: "utf8" }), /Ward F/);
  await choose(page, { figure_format: "png" });
  assert.equal(readFileSync(await download(page, "figure", join(app.folder, "curves.png"))).readUInt32BE(16), 3000);

  await show(page, "Analysis");
  await choose(page, { correlation: "ctd", trend: "period+bins4" });
  const expected = effectOf('sw_fit(y ~ 1, sw_read(sw_example("recruitment")), correlation = "ctd", trend = "period+bins4")');
  await assertEffect(page, expected);
  assert.deepEqual(await runShownCode(page, "analysis_code", "effects$estimate"), [expected[0]]);
  for (const name of ["effects", "icc", "sensitivity"]) await download(page, `save_${name}`, join(app.folder, `${name}.csv`));
  assert.deepEqual(
    numbers('c(read.csv("effects.csv")$estimate, read.csv("sensitivity.csv")$estimate[12], nrow(read.csv("icc.csv")))'),
    [expected[0], expected[0], 2],
  );
  const report = await page.context().newPage();
  await report.goto(`file://${await download(page, "save_report", join(app.folder, "report.html"))}`);
  assert.match(await report.textContent("body"), /4 equal parts of each period and a continuous-time decay/);
  assert.deepEqual(await report.$$eval("img", (all) => all.map((img) => img.naturalWidth > 0)), Array(5).fill(true));
}));

test("planning follows its inputs, from the keyboard", () => session(async (page) => {
  await show(page, "Planning");
  await page.focus("#plan_clusters");
  await page.keyboard.press("Control+A");
  await page.keyboard.type("24");
  await page.keyboard.press("Tab");
  await page.keyboard.type("7");
  await choose(page, { plan_analysis: "ne" });
  const [power] = numbers(`sw_power(sw_scenario(sw_design(24, 7), 30, icc = 0.05, cac = 0.5, effect = 0.25,
    correlation = "ctd"), sw_analysis("ne"))$power`);
  assert.equal(await page.textContent("#power_value"), `${(100 * power).toFixed(1)}%`);
  assert.deepEqual(await runShownCode(page, "planning_code", "power$power"), [power]);
  assert.equal(await page.locator("#sizes tbody tr").count(), 3);
  await page.fill("#plan_icc", "1");
  await settle(page);
  assert.match(await page.textContent("#planning_problem"), /'icc' is 1/);
  assert.equal(await page.locator("#power_value, #power_curve img, #sizes table").count(), 0);
  const unlabelled = await page.$$eval("input, select", (all) => all.filter((one) => !one.labels?.length && !one.readOnly).map((one) => one.id));
  assert.deepEqual(unlabelled, []);
}));

test("the paper's format, with and without an outcome", () => session(async (page) => {
  await upload(page, app.folder, "no outcome.csv");
  await show(page, "Recruitment");
  assert.equal(await page.locator("#curves img, #shift_tests").count(), 2);
  await show(page, "Analysis");
  assert.match(await page.textContent("#analysis_problem"), /Choose the outcome/);
  await upload(page, app.folder, "paper.csv");
  await show(page, "Analysis");
  await assertEffect(page, paper);
  await choose(page, { random: "correlated" });
  assert.match(await page.textContent("#analysis_problem"), /needs a cluster intercept/);
  assert.equal(await page.locator("#effects table, #icc table, #sensitivity img, #save_report").count(), 0);
}));

test("a semicolon file with day-first dates, and a workbook", () => session(async (page) => {
  await upload(page, app.folder, "semicolons.csv");
  assert.match(await page.textContent("#trial_problem"), /Choose the cluster/);
  await choose(page, { cluster: "Station", treatment: "Arm", period: "Monat", time: "Datum" });
  assert.match(await page.textContent("#data_tables"), /2024-01-29\s+2024-02-25/);
  await show(page, "Analysis");
  await choose(page, { outcome: "Wert" });
  await assertEffect(page, paper);
  await upload(page, app.folder, "book.xlsx");
  await choose(page, { sheet: "People" });
  await show(page, "Analysis");
  await assertEffect(page, paper);
}));

test("a broken file, one too large, and then a good one", () => session(async (page) => {
  await show(page, "Analysis");
  await upload(page, app.folder, "broken.csv");
  assert.match(await page.textContent("#file_problem"), /[Rr]ow 3/);
  assert.equal(await page.locator("#design img, #counts, #data_tables table").count(), 0);
  await show(page, "Analysis");
  assert.equal(await page.locator("#effects table, #icc table, #sensitivity img").count(), 0);
  await upload(page, app.folder, "paper.csv");
  const huge = join(app.folder, "huge.csv");
  writeFileSync(huge, "");
  truncateSync(huge, 129 * 2 ** 20);
  await page.setInputFiles("#file", huge);
  await page.waitForSelector("#file_problem :text('over 128 MB')");
  assert.equal(await page.locator("#design img, #counts").count(), 0);
  await upload(page, app.folder, "paper.csv");
  assert.equal(await page.textContent("#file_problem"), "");
  await show(page, "Analysis");
  await assertEffect(page, paper);
}));

test("markup and code in names stay text", () => session(async (page) => {
  const outcome = '<b>y</b>`); stop("ran") #';
  await upload(page, app.folder, "markup.csv");
  assert.match(await page.textContent("#data_tables"), /<img src=x onerror/);
  await show(page, "Recruitment");
  await show(page, "Analysis");
  await choose(page, { outcome });
  assert.ok((await page.textContent("#covariates")).includes(outcome));
  await assertEffect(page, await runShownCode(page, "analysis_code", 'effects[c("estimate", "std.error", "conf.low", "conf.high")]'));
  assert.deepEqual(await page.evaluate(() => [window.hit, $("b, img[src=x]").length]), [undefined, 0]);
  const report = await page.context().newPage();
  await report.goto(`file://${await download(page, "save_report", join(app.folder, "markup.html"))}`);
  assert.ok((await report.textContent("body")).includes(outcome));
  assert.deepEqual(await report.evaluate(() => [window.hit, document.querySelectorAll("b, img[src=x]").length]), [undefined, 0]);
}));

test("two users keep their own data, which is deleted when they leave", async () => {
  await session((first) => session(async (second) => {
    await upload(first, app.folder, "paper.csv");
    await upload(second, app.folder, "15000.csv");
    await Promise.all([show(first, "Analysis"), show(second, "Analysis")]);
    await assertEffect(first, paper);
    await assertEffect(second, effectOf('sw_fit(y ~ 1, sw_read("15000.csv"))'));
    assert.equal(uploaded().length, 2);
  }));
  for (let wait = 0; wait < 300 && uploaded().length > 0; wait++) await pause(100);
  assert.deepEqual(uploaded(), []);
});
