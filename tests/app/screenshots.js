// Saves a picture of every view and of the report: node tests/app/screenshots.js FOLDER
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { choose, download, show, start, upload } from "./harness.js";

const out = resolve(process.argv[2]);
const app = await start();
try {
  for (const [name, file, width] of [["example", null, 1280], ["tablet", null, 768], ["large", "large.csv", 1280]]) {
    const page = await app.open(width);
    if (file) await upload(page, app.folder, file);
    for (const view of ["Data", "Recruitment", "Planning", "Analysis"]) {
      await show(page, view);
      if (file && view === "Analysis") await choose(page, { effect: "exposure" });
      await page.screenshot({ path: join(out, `${name}-${view.toLowerCase()}.png`), fullPage: true });
    }
    await page.goto(pathToFileURL(await download(page, "save_report", join(out, `${name}.html`))).href);
    await page.screenshot({ path: join(out, `${name}-report.png`), fullPage: true });
  }
} finally {
  console.error(app.log());
  await app.stop();
}
