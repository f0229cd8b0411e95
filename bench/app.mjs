// The time from a change of model until the page has settled, with 15,000 rows.
import { show, start, upload } from "../tests/app/harness.js";

const changes = [
  ["correlation", "ne"], ["correlation", "ctd"], ["trend", "period+bins4"], ["trend", "period+linear"], ["trend", "period"],
  ["random", "independent"], ["correlation", "dtd"], ["random", "none"], ["effect", "exposure"], ["effect", "constant"],
];
const app = await start();
try {
  const page = await app.open();
  await upload(page, app.folder, "15000.csv");
  await show(page, "Analysis");
  const times = changes.map(() => []);
  for (let round = 0; round < 4; round++) {
    for (const [k, change] of changes.entries()) {
      const time = await page.evaluate(([id, value]) => new Promise((resolve) => {
        const started = performance.now();
        let last = 0;
        let timer;
        $(document).on("shiny:value.bench", () => { last = performance.now() - started; });
        $(document).on("shiny:busy.bench", () => clearTimeout(timer));
        $(document).on("shiny:idle.bench", () => {
          timer = setTimeout(() => { $(document).off(".bench"); resolve(last); }, 400);
        });
        $(`#${id}`).val(value).trigger("change");
      }), change);
      if (round > 0) times[k].push(Math.round(time));
    }
  }
  for (const [k, [id, value]] of changes.entries()) {
    const [least, median, most] = times[k].sort((a, b) => a - b);
    console.log(`| App: ${id} to ${value} | ${median} ms (${least}-${most}) | | | within 1 s |`);
  }
} finally {
  await app.stop();
}
