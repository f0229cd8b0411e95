// Keeps the settings over a reload, in this tab's own storage, and sets many inputs at once.
(() => {
  const KEY = "ctwedge";
  const TABS = ["results", "view"];
  // Menus depend on one another, but never through more levels than this.
  const MOST_ROUNDS = 12;
  const saved = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
  let source = saved?.source;
  let awaitedFile = null;
  let busy = 0;
  let changes = 0;
  let pings = 0;
  let queue = Promise.resolve();
  const pongs = new Map();

  const binding = (element) => $(element).data("shiny-input-binding");
  const valueOf = (element) => binding(element).getValue(element);
  const inputs = () => $(".shiny-bound-input").not("[type=file], .action-button").toArray();
  const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));

  // Waits until the server has answered everything, and the page has nothing more to tell it.
  async function quiet() {
    for (let before = -1; before !== changes || $("#jobs .job").length > 0;) {
      before = changes;
      await new Promise((resolve) => {
        pongs.set(++pings, resolve);
        Shiny.setInputValue("ping", pings);
      });
      await pause($("#jobs .job").length > 0 ? 250 : 10);
    }
  }

  // Whether the input took a new value. A menu keeps its own if it lacks the one that is asked for.
  function set(id, value) {
    const element = document.getElementById(id);
    if (!element || !binding(element)) return false;
    if (element.options && ![...element.options].some((option) => option.value === value)) return false;
    const before = JSON.stringify(valueOf(element));
    if (before === JSON.stringify(value)) return false;
    binding(element).setValue(element, value);
    $(element).trigger("change");
    return JSON.stringify(valueOf(element)) !== before;
  }

  // One choice may reset another or change its menu, so the values are set until they all stay.
  async function setAll(values) {
    const others = Object.entries(values).filter(([id]) => !TABS.includes(id));
    await quiet();
    for (let round = 0; round < MOST_ROUNDS && others.filter(([id, value]) => set(id, value)).length > 0; round++) {
      await quiet();
    }
    for (const id of TABS) if (id in values) set(id, values[id]);
  }

  function apply(values) {
    document.body.classList.toggle("restoring", ++busy > 0);
    queue = queue.then(() => setAll(values)).finally(() => document.body.classList.toggle("restoring", --busy > 0));
  }

  $(document).on("shiny:inputchanged", ({ name }) => { if (name !== "ping" && !name.startsWith(".")) changes++; });
  Shiny.addCustomMessageHandler("pong", (ping) => pongs.get(ping)());
  Shiny.addCustomMessageHandler("settings", apply);
  Shiny.addCustomMessageHandler("source", (now) => {
    source = now;
    if (now.lost) {
      awaitedFile = now.name;
    } else if (awaitedFile) {
      if (awaitedFile === now.name) apply(saved.values);
      awaitedFile = null;
    }
  });

  $(document).one("shiny:sessioninitialized", () => {
    if (saved) {
      if (saved.source) Shiny.setInputValue("resume", saved.source);
      apply(saved.values);
    }
    addEventListener("pagehide", () => {
      // Settings that have not yet come back must not be replaced by the defaults.
      const values = saved && (busy > 0 || awaitedFile) ? saved.values
        : Object.fromEntries(inputs().map((element) => [element.id, valueOf(element)]));
      sessionStorage.setItem(KEY, JSON.stringify({ source, values }));
    });
  });
})();
