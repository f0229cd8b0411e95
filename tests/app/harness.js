// Starts the real app on this machine, and a headless Chromium to drive it.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export function rscript(args, cwd) {
  return execFileSync("Rscript", args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
}

export async function start() {
  const folder = mkdtempSync(join(tmpdir(), "ctwedge-app-"));
  const uploads = join(folder, "server");
  mkdirSync(uploads);
  rscript([fileURLToPath(new URL("fixtures.R", import.meta.url))], folder);
  const app = spawn("Rscript", ["-e", "ctwedge::sw_app()"], { env: { ...process.env, TMPDIR: uploads } });
  let log = "";
  const url = await new Promise((resolve, reject) => {
    app.stderr.on("data", (text) => {
      log += text;
      const found = log.match(/Listening on (http:\S+)\s/);
      if (found) resolve(found[1]);
    });
    app.on("exit", () => reject(new Error(log)));
  });
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  return {
    folder, uploads, url, browser,
    log: () => log,
    async open(width = 1280) {
      const page = await (await browser.newContext({ viewport: { width, height: 800 } })).newPage();
      page.faults = [];
      page.on("pageerror", (error) => page.faults.push(error.message));
      page.on("request", (request) => {
        if (!/^(data|blob):/.test(request.url()) && !request.url().startsWith(url)) page.faults.push(request.url());
      });
      await page.goto(url);
      await page.waitForSelector("#design img");
      await settle(page);
      return page;
    },
    async stop() {
      await browser.close();
      app.kill("SIGKILL");
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

// Waits until Shiny has had nothing to do for a while.
export function settle(page) {
  return page.evaluate(() => new Promise((resolve) => {
    let quiet = 0;
    const timer = setInterval(() => {
      quiet = $("html.shiny-busy, .recalculating:visible").length ? 0 : quiet + 1;
      if (quiet >= 12) resolve(clearInterval(timer));
    }, 50);
  }));
}

export async function show(page, view) {
  await page.click(`a[data-value="${view}"]`);
  await settle(page);
}

export async function choose(page, choices) {
  for (const [id, value] of Object.entries(choices)) await page.selectOption(`#${id}`, value);
  await settle(page);
}

export async function upload(page, folder, name) {
  await show(page, "Data");
  await page.setInputFiles("#file", join(folder, name));
  await page.waitForFunction((file) => document.querySelector("#data_summary").textContent.includes(file), name);
  await settle(page);
}

export async function download(page, id, path) {
  const [file] = await Promise.all([page.waitForEvent("download", { timeout: 120000 }), page.click(`#${id}`)]);
  await file.saveAs(path);
  return path;
}
