// Starts the real app on this machine, a headless Chromium to drive it, and an R process to check it.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

// Only a test that is going to fail waits this long.
export const PATIENCE = Number(process.env.PATIENCE ?? 300_000);

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

function startOracle(folder, temporary) {
  const child = spawn("Rscript", [beside("oracle.R")], {
    cwd: folder, env: { ...process.env, TMPDIR: temporary }, stdio: ["pipe", "pipe", "inherit"],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function ask(code) {
    child.stdin.write(`${JSON.stringify(code)}\n`);
    const line = await lines.next();
    const answer = line.done ? { error: "R has stopped." } : JSON.parse(line.value);
    if (answer.error) throw new Error(`${answer.error}\nin: ${code}`);
    return answer.value;
  }
  return { child, ask };
}

function startServer(uploads) {
  const child = spawn("Rscript", [beside("serve.R")], { env: { ...process.env, TMPDIR: uploads } });
  let log = "";
  const url = new Promise((resolve, reject) => {
    child.stderr.on("data", (text) => {
      log += text;
      const found = log.match(/Listening on (http:\S+)\s/);
      if (found) resolve(found[1]);
    });
    child.on("exit", () => reject(new Error(log)));
  });
  return { child, url, log: () => log };
}

// Runs in the page. A round sends a mark, which serve.R returns once it has caught up. The page has
// settled when a whole round passes with nothing else sent or received.
function installSettle() {
  const app = Shiny.shinyapp;
  const waiting = new Map();
  let traffic = 0;
  let marks = 0;
  Shiny.addCustomMessageHandler("mark", (mark) => waiting.get(mark)());
  $(document).on("shiny:message", ({ message }) => { if (message.values || message.errors) traffic++; });
  $(document).on("shiny:disconnected", () => waiting.forEach((resolve) => resolve()));
  const send = app.sendInput.bind(app);
  app.sendInput = (values) => {
    if (Object.keys(values).length > 0) traffic++;
    send(values);
  };
  // Shiny queues its reactions to an answer as timers, and this one takes its place behind them.
  const turn = () => new Promise((resolve) => setTimeout(resolve, 0));
  window.settle = async () => {
    for (let before = -1; before !== traffic;) {
      before = traffic;
      if (!app.isConnected()) throw new Error("The app has ended the session.");
      await new Promise((resolve) => {
        waiting.set(++marks, resolve);
        send({ mark: marks });
      });
      await turn();
      await turn();
    }
  };
}

export async function start() {
  const folder = mkdtempSync(join(tmpdir(), "ctwedge-app-"));
  const [uploads, scratch] = ["server", "oracle"].map((name) => join(folder, name));
  for (const path of [uploads, scratch]) mkdirSync(path);
  const oracle = startOracle(folder, scratch);
  const server = startServer(uploads);
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const launching = chromium.launch({ executablePath, args: ["--disable-quic", "--disable-gpu"], timeout: PATIENCE });
  async function stop() {
    for (const { child } of [oracle, server]) child.kill("SIGKILL");
    await (await launching).close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
  const fixtures = oracle.ask(`source(${JSON.stringify(beside("fixtures.R"))}, local = TRUE, encoding = "UTF-8"); NULL`);
  const [url, browser] = await Promise.all([server.url, launching, fixtures]).catch(async (error) => {
    await stop();
    throw error;
  });
  async function open(width = 1280, view = "Data") {
    const context = await browser.newContext({ viewport: { width, height: 800 }, reducedMotion: "reduce" });
    context.setDefaultTimeout(PATIENCE);
    const page = await context.newPage();
    page.faults = [];
    page.on("pageerror", (error) => page.faults.push(error.message));
    page.on("request", (request) => {
      if (!/^(data|blob):/.test(request.url()) && !request.url().startsWith(url)) page.faults.push(request.url());
    });
    await page.goto(url);
    await connected(page);
    if (view) await show(page, view);
    return page;
  }
  return { folder, uploads, url, log: server.log, r: oracle.ask, open, stop };
}

async function connected(page) {
  await page.waitForFunction(() => window.Shiny?.shinyapp?.config?.sessionId);
  await page.evaluate(installSettle);
  await settle(page);
}

export async function reload(page) {
  await page.reload();
  await connected(page);
}

// Waits until the app has answered all that the page has sent, long jobs included, and the page has no more to ask.
export async function settle(page) {
  const working = page.locator(".job, body.restoring");
  for (await page.evaluate(() => window.settle()); await working.count() > 0; await page.evaluate(() => window.settle())) {
    await working.first().waitFor({ state: "detached" });
  }
}

export async function show(page, view) {
  await page.click(`a[data-value="${view}"]`);
  await settle(page);
}

// Sets menus, boxes and ticks by id. One that a choice reveals is waited for.
export async function choose(page, choices) {
  for (const [id, value] of Object.entries(choices)) {
    const input = page.locator(`#${id}`);
    const kind = await input.evaluate((element) => element.type ?? "group");
    await input.evaluate((element) => element.closest("details")?.setAttribute("open", ""));
    if (kind.startsWith("select")) {
      await input.selectOption(value);
    } else if (kind === "checkbox") {
      await input.setChecked(value);
    } else if (kind === "group") {
      for (const label of value) await input.getByLabel(label, { exact: true }).check();
    } else {
      // Shiny delays what is typed, but not a change.
      await input.fill(String(value));
      await input.dispatchEvent("change");
    }
    await settle(page);
  }
}

export async function upload(page, folder, name) {
  await show(page, "Data");
  await page.setInputFiles("#file", join(folder, name));
  await page.locator("#data_source", { hasText: name }).waitFor();
  await settle(page);
}

export async function download(page, id, path) {
  const link = page.locator(`#${id}[href*="download"]`);
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  await file.saveAs(path);
  return path;
}
