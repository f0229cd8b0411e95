import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { choose, download, reload, settle, show, upload } from "./harness.js";
import { app, assertCount, assertText, file, session, text } from "./support.js";

async function add(page, choices) {
  await choose(page, choices);
  await page.click("#add_outcome");
  await assertText(page, "#added", /The Results view now has/);
}

test("five outcomes of mixed kinds go from a file to a Word report, with a reload half way", () => session(async (page) => {
  await upload(page, app.folder, "five outcomes.csv");
  await choose(page, { filter1: "unit" });
  await page.locator("#filter1_values").getByLabel("c", { exact: true }).uncheck();
  await show(page, "Analysis");
  await add(page, { outcome: "status", event: { label: "readmitted" }, covariates: ["age"], outcome_role: "primary", outcome_label: "Readmission" });
  await add(page, { approach: "gee", sensitivity_name: "By GEE" });
  await add(page, { outcome: "died", approach: "mixed" });
  await reload(page);
  await add(page, { outcome: "stay", logged: true, outcome_role: "secondary" });
  await add(page, { outcome: "falls", family: "poisson" });
  await add(page, { outcome: "score", by: "sex" });
  await show(page, "Results");
  await choose(page, { adjust: "holm" });
  await assertCount(page, "#results_table tbody tr", 5);
  await download(page, "save_results", file("results.csv"));
  await download(page, "save_analysis", file("analysis.json"));
  await download(page, "results_save_word", file("five.docx"));
  const [byHand, byFile, gee, inWord] = await app.r(`data <- sw_read("five outcomes.csv")
    fit <- function(formula, ...) sw_fit(formula, data, "ward", "trt", "period", "date", subset = unit != "c", ...)
    hand <- sw_results(adjust = "holm", adjust_for = c("a", "b"), list(
      a = fit(status ~ age, family = binomial, event = "readmitted"), b = fit(died ~ age, family = binomial),
      c = fit(log(stay) ~ age), d = fit(falls ~ age, family = poisson), e = fit(score ~ age)
    ))
    again <- sw_analyse("analysis.json", data)
    same <- function(x) isTRUE(all.equal(c(x$estimate, x$p.adjusted), c(hand$estimate, hand$p.adjusted)))
    marginal <- sw_effect(fit(status ~ age, family = binomial, event = "readmitted", approach = "gee"), exponentiate = TRUE)
    list(same(read.csv("results.csv")), same(again), isTRUE(all.equal(attr(again, "further")$estimate[1], marginal$estimate)),
      all(hand$control %in% officer::docx_summary(officer::read_docx("five.docx"))$text))`);
  assert.deepEqual({ byHand, byFile, gee, inWord }, { byHand: true, byFile: true, gee: true, inWord: true });
  await choose(page, { removed: ["falls"] });
  await page.click("#remove_outcomes");
  await assertCount(page, "#results_table tbody tr", 4);
}));

const shared = fileURLToPath(new URL("../../../shared/data", import.meta.url));

test("an analysis file gives the antenatal trial's published odds ratios", { skip: !existsSync(shared) }, () => session(async (page) => {
  await upload(page, shared, "antenatal.csv");
  await app.r(`sw_write_analysis(file = "antenatal.json", list(
    cluster = "clinic", treatment = "trt", period = "step", family = "binomial", trials = "n", correlation = "exch",
    vcov = "model", df = "Inf", level = 0.99,
    outcomes = list(list(outcome = "anaemia"), list(outcome = "protein"), list(outcome = "worms", trials = "worms_n"))
  ))`);
  await show(page, "Results");
  await page.setInputFiles("#analysis_file", file("antenatal.json"));
  await page.locator("#results_table table").waitFor();
  await settle(page);
  assert.match(await text(page, "#results_table"), /832[^]*1875[^]*1\.88 \(1\.70 to 2\.09\)/);
  assert.equal(await page.inputValue("#cluster"), "clinic");
}));
