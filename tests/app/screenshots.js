// Saves a picture of every view and of the report, at a laptop's width and a phone's:
// node tests/app/screenshots.js FOLDER [WIDTH...]
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { choose, download, settle, show, start, upload } from "./harness.js";

const out = resolve(process.argv[2]);
const widths = process.argv.length > 3 ? process.argv.slice(3).map(Number) : [1280, 390];
const app = await start();
try {
  for (const width of widths) {
    const page = await app.open(width);
    const save = async (name) => {
      await page.screenshot({ path: join(out, `${width}-${name.toLowerCase()}.png`), fullPage: true });
      const spill = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      if (spill > 0) console.error(`${name} is ${spill} px too wide for ${width}.`);
    };
    const visit = async (view, choices = {}, button = null) => {
      await show(page, view);
      await choose(page, choices);
      if (button) await page.click(button);
      await settle(page);
      await page.waitForSelector(".shiny-notification", { state: "detached" });
      await save(view);
    };
    await visit("Start");
    await upload(page, app.folder, "binary.csv");
    await visit("Data");
    await visit("Recruitment");
    await visit("Balance", { compared: ["age", "sex"] });
    await visit("Planning", { plan_family: "binomial" });
    await visit("Search", { max_clusters: 24 }, "#search");
    await visit("Analysis", { outcome: "status", event: { label: "readmitted" }, covariates: ["age"] });
    await visit("Effect", { by: "sex" });
    await visit("Outcome", { by: "" });
    await visit("Sensitivity");
    await visit("Estimands");
    await visit("Selection");
    await visit("Randomisation", { reassignments: 99 }, "#randomise");
    await page.click("#add_outcome");
    await visit("Results");
    await show(page, "Analysis");
    await page.goto(pathToFileURL(await download(page, "save_report", join(out, "report.html"))).href);
    await save("Report");
  }
} finally {
  console.error(app.log());
  await app.stop();
}
