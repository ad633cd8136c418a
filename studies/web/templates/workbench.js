// The study's YAML is the only state. A control asks the server to edit that text, and the
// server then renders the form and the preview from it. Only Save and Run write the file.
const $ = (id) => document.getElementById(id);
const token = new URLSearchParams(location.search).get("token");
const { name } = document.body.dataset;
const TYPING_PAUSE = 400; // ms
const POLL = 250; // ms

async function ask(path, body, query = {}) {
  const content = body instanceof File ? body : JSON.stringify(body);
  const address = `/${path}?${new URLSearchParams({ token, ...query })}`;
  const response = await fetch(address, body ? { method: "POST", body: content } : {}).catch(() => {
    throw new Error("The workbench does not answer. If it has ended, start `antonov serve` again.");
  });
  const isJson = response.headers.get("content-type")?.includes("json");
  const answer = isJson ? await response.json() : { error: await response.text() };
  if (!response.ok) throw Object.assign(new Error(answer.error), answer);
  return answer;
}

function alertOf(error) {
  $("alert").hidden = !error;
  $("alert").firstElementChild.textContent = error?.message ?? "";
  if (error?.html) $("alert").firstElementChild.innerHTML = error.html; // escaped by the server
  for (const button of $("alert").querySelectorAll("#reload, #copy")) button.hidden = !error?.changed;
}

const attempt = (work) => (...given) => work(...given).catch(alertOf);

function onFile(use) {
  const take = attempt(async (file) => {
    if (file) await use(file).finally(() => ($("upload").value = ""));
  });
  $("upload").addEventListener("change", () => take($("upload").files[0]));
  for (const kind of ["dragover", "dragleave", "drop"]) {
    addEventListener(kind, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", kind === "dragover");
      if (kind === "drop") take(event.dataTransfer.files[0]);
    });
  }
}

// Makes `node`'s children like `model`'s. Elements stay in place, so that focus and typing do.
function follow(node, model) {
  const ids = new Set([...model.children].map((child) => child.id));
  for (const child of [...node.children]) if (child.id && !ids.has(child.id)) child.remove();
  let at = node.firstChild;
  for (const wanted of [...model.childNodes]) {
    const fits = (child) => child?.nodeName === wanted.nodeName && child.id === wanted.id;
    const own = wanted.id ? [...node.children].find(fits) : fits(at) && at;
    if (!own) {
      node.insertBefore(wanted, at);
      continue;
    }
    if (own.compareDocumentPosition(at ?? own) & Node.DOCUMENT_POSITION_PRECEDING) {
      while (at !== own) [at] = [at.nextSibling, at.remove()];
    }
    at = own.nextSibling;
    if (own.nodeType === Node.TEXT_NODE) own.data = wanted.data;
    else followElement(own, wanted);
  }
  while (at) [at] = [at.nextSibling, at.remove()];
}

function followElement(own, wanted) {
  const { value, checked } = wanted;
  const isTyped = own === document.activeElement && own.dataset.typed;
  for (const key of own.getAttributeNames()) if (!wanted.hasAttribute(key)) own.removeAttribute(key);
  for (const { name, value } of wanted.attributes) {
    if (own.getAttribute(name) !== value) own.setAttribute(name, value);
  }
  follow(own, wanted);
  if (isTyped) own.dataset.typed = isTyped;
  else if (own.matches("input, select") && own.value !== value) own.value = value;
  if (own.matches("input")) own.checked = checked;
}

function show(id, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  follow($(id), template.content);
}

function startPage() {
  async function open(what, answer) {
    alertOf(null);
    $("busy").textContent = `Reading ${what}…`;
    $("offers").hidden = true;
    const { open: address, name, offers } = await answer.finally(() => ($("busy").textContent = ""));
    if (address) return void (location.href = address);
    const buttons = Object.entries(offers).map(([textContent, text], at) => {
      const onclick = attempt(() => open(what, ask("copy", { name, text })));
      const className = at ? "" : "main";
      return Object.assign(document.createElement("button"), { textContent, className, onclick });
    });
    $("offers").lastElementChild.replaceChildren(...buttons);
    $("offers").hidden = false;
    buttons[0].focus();
  }
  const product = () => document.querySelector("[name=product]:checked");
  function offerCodes() {
    const codes = product().dataset.codes.split(" ");
    for (const option of $("code").options) option.disabled = !codes.includes(option.value);
    if (!codes.includes($("code").value)) $("code").value = codes[0];
  }
  addEventListener("change", offerCodes);
  addEventListener("pageshow", offerCodes);
  const answers = (name) => ({ name, product: product().value, code: $("code").value });
  onFile((file) => open(file.name, ask("upload", file, { ...answers(file.name), start: 1 })));
  for (const button of document.querySelectorAll("[data-start]")) {
    const begin = () => open(button.value, ask(button.dataset.start, answers(button.value)));
    button.addEventListener("click", attempt(begin));
  }
}

function studyPage() {
  const yaml = $("yaml");
  let { opened } = document.body.dataset;
  let saved = yaml.defaultValue;
  let checked = null; // the text that the page shows
  let problems = 0;
  let part = ""; // of a building: the one in view
  let wanted = sessionStorage.getItem(`${name}/part`) ?? ""; // and the one that is asked for
  let run = { state: "none" };
  let edits = 0; // asked for, and not yet made
  let editing = Promise.resolve();
  let checking = null;
  let pause;
  const keys = []; // that were asked for, and so have a field
  const undone = []; // the text before each of the form's edits

  // Unsaved work outlives a reload. It keeps its old hash, so that a changed file is still noticed.
  const draft = JSON.parse(sessionStorage.getItem(name));
  if (draft && draft.text !== saved) [yaml.value, opened] = [draft.text, draft.opened];

  function update() {
    const running = run.state === "running";
    const unsaved = yaml.value !== saved;
    const typing = document.querySelector("[data-typed]");
    const busy = edits > 0 || checked !== yaml.value;
    if (unsaved) sessionStorage.setItem(name, JSON.stringify({ text: yaml.value, opened }));
    else sessionStorage.removeItem(name);
    sessionStorage.setItem(`${name}/part`, wanted);
    document.querySelector("main").ariaBusy = busy;
    const ended = { cancelled: "Cancelled. ", done: "Done. " }[run.state] ?? "";
    const idle = busy ? "Checking…" : ended + (unsaved || typing ? "Not saved" : "Saved");
    const status = running ? `${run.task}…` : idle;
    if ($("status").textContent !== status) $("status").textContent = status;
    if (running && run.total > 1) $("progress").value = run.done / run.total;
    else $("progress").removeAttribute("value");
    const focused = document.activeElement;
    $("progress").hidden = $("cancel").hidden = !running;
    $("run").hidden = running;
    if (focused === $(running ? "run" : "cancel")) $(running ? "cancel" : "run").focus();
    $("save").disabled = !unsaved && !typing;
    $("undo").disabled = !undone.length;
    $("mend").hidden = !problems;
    $("mend").textContent = `${problems} to answer or mend`;
  }

  async function checkLatest() {
    while (!edits && checked !== yaml.value) {
      const [text, asked] = [yaml.value, wanted];
      const answer = await ask("check", { name, text, part: asked, asked: keys });
      if (edits || text !== yaml.value || asked !== wanted) continue;
      const focused = document.activeElement;
      const around = focused.closest("fieldset, .follows");
      for (const [id, html] of Object.entries(answer.html)) show(id, html);
      if (!focused.isConnected) around?.querySelector("input, select")?.focus();
      for (const region of document.querySelectorAll(".follows")) region.inert = !answer.html.form;
      [checked, problems, part] = [text, answer.problems, answer.part];
      draw(answer.plot);
    }
  }

  function check() {
    update();
    checking ??= checkLatest().finally(() => {
      checking = null;
      update();
    });
    return checking;
  }

  let plotted = "null";
  async function draw(figure) {
    if (plotted === JSON.stringify(figure)) return;
    plotted = JSON.stringify(figure);
    if (!window.Plotly) await new Promise((loaded) => $("plotly").addEventListener("load", loaded));
    $("members").hidden = !figure;
    const config = { responsive: true, displayModeBar: false };
    if (figure) Plotly.react($("plot"), figure.data, figure.layout, config);
  }

  function choose(chosen) {
    wanted = chosen;
    checked = null;
    return check();
  }

  function edit(action, key, values, part) {
    edits += 1;
    run = run.state === "running" ? run : { state: "none" };
    alertOf(null);
    update();
    editing = editing.then(async () => {
      try {
        let text, answer;
        do {
          text = yaml.value;
          answer = await ask("edit", { name, text, action, key, values, part });
        } while (text !== yaml.value);
        if (answer.text !== text) undone.push(text);
        yaml.value = answer.text;
        wanted = answer.part ?? wanted;
      } catch (error) {
        alertOf(error);
      }
      edits -= 1;
      checked = null;
      attempt(check)();
    });
  }

  async function settled() {
    while (edits || checked !== yaml.value) await editing.then(check);
  }

  function editBy(control) {
    const { action, key } = control.dataset;
    delete control.dataset.typed;
    let values = control.matches("button") ? [] : [control.value];
    if (control.type === "checkbox") {
      const boxes = [...document.querySelectorAll(`[data-action=${action}]:checked`)];
      values = boxes.map((box) => box.value);
    }
    edit(action, JSON.parse(key), values, control.closest("[data-shared]") ? "" : part);
  }

  async function showProblem() {
    const find = () => document.querySelector(":is([aria-invalid], [data-problem]):not([inert] *)");
    const faulty = document.querySelector("[data-faulty]");
    if (!find() && faulty) await choose(faulty.dataset.part);
    const first = find();
    first?.scrollIntoView({ block: "center" });
    first?.focus();
  }

  async function goTo(key) {
    const [, owner, rest] = key.match(/^parts\.([^.]+)\.(.+)/) ?? [];
    const where = (fits) => [...document.querySelectorAll("[data-field]")].find((one) => fits(one.dataset.field));
    const find = () => where((own) => own === key) ?? where((own) => own.startsWith(`${key}.`));
    key = rest ?? key;
    await settled();
    if ([...document.querySelectorAll("[data-part]")].some((one) => one.dataset.part === owner)) {
      await choose(owner);
    }
    if (!find()) {
      keys.push(key);
      checked = null;
      await settled();
    }
    const field = find() ?? where((own) => key.startsWith(`${own}.`));
    if (!field) throw new Error(`A study has no key ${key}; choose one from the list.`);
    field.scrollIntoView({ block: "center" });
    field.focus();
  }

  function selectLine(number) {
    const lines = yaml.value.split("\n");
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    yaml.focus();
    yaml.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
    yaml.scrollTop = (number - 4) * parseFloat(getComputedStyle(yaml).lineHeight);
  }

  async function showResults(query = {}) {
    show("results", (await ask("results", null, { study: name, ...query })).html);
  }

  async function watch() {
    let wasRunning = run.state === "running";
    while ((run = await ask("status", { name })).state === "running") {
      wasRunning = true;
      update();
      await new Promise((wake) => setTimeout(wake, POLL));
    }
    if (run.state === "failed") alertOf({ html: run.html });
    show("advice", run.advice.map((html) => `<p class="warning">${html}</p>`).join(""));
    const working = document.activeElement.matches("input, select, textarea");
    await showResults();
    update();
    if (wasRunning && run.state === "done" && !working) {
      $("step-results").scrollIntoView();
      $("step-results").firstElementChild.focus({ preventScroll: true });
    }
  }

  async function write(path) {
    alertOf(null);
    const text = yaml.value;
    ({ opened } = await ask(path, { name, text, opened }));
    saved = text;
    update();
  }

  let starting = false;
  const buttons = {
    save: () => editing.then(() => write("save")),
    async run() {
      if (starting) return;
      starting = true;
      try {
        checked = null; // a file that it names may have changed
        await settled();
        if (problems) return await showProblem();
        await write("run");
        run = { state: "running", task: "Starting" };
        update();
      } finally {
        starting = false;
      }
      await watch();
    },
    cancel: () => ask("cancel", { name }),
    async undo() {
      await editing;
      yaml.value = undone.pop() ?? yaml.value;
      await check();
    },
    close: async () => alertOf(null),
    mend: showProblem,
    async reload() {
      sessionStorage.removeItem(name);
      location.reload();
    },
    async copy() {
      const { open } = await ask("copy", { name, text: yaml.value });
      sessionStorage.removeItem(name);
      location.href = open;
    },
  };
  for (const [id, work] of Object.entries(buttons)) $(id).addEventListener("click", attempt(work));

  addEventListener("click", (event) => {
    const { target } = event;
    const link = target.closest("[data-goto]");
    if (link) {
      event.preventDefault();
      attempt(goTo)(link.dataset.goto);
    }
    if (target.matches("button[data-action]")) editBy(target);
    if (target.matches("[data-part]")) attempt(choose)(target.dataset.part);
    if (target.matches("[data-line]")) selectLine(Number(target.dataset.line));
  });
  addEventListener("input", ({ target }) => {
    if (target.matches("input[data-action]:not([type])")) target.dataset.typed = "yes";
    if (target === yaml) undone.length = 0; // the text area has an undo of its own
    update();
    if (target !== yaml) return;
    clearTimeout(pause);
    pause = setTimeout(attempt(check), TYPING_PAUSE);
  });
  addEventListener("change", ({ target }) => {
    if (target.matches("[data-action]")) editBy(target);
    if (target === $("any-key") && target.value) {
      attempt(goTo)(target.value.trim());
      target.value = "";
    }
    if (target.matches("#runs input")) {
      const chosen = [...document.querySelectorAll("#runs :checked")];
      attempt(showResults)(Object.fromEntries(chosen.map((box) => [box.name, box.value])));
    }
  });
  addEventListener("focusout", ({ target }) => {
    if (target.dataset?.typed && document.hasFocus()) editBy(target); // typed, but to no change
  });
  onFile(async (file) => {
    $("status").textContent = `Copying ${file.name}…`;
    const answer = await ask("upload", file, { name: file.name }).finally(update);
    edit("file", ["demand", "file"], [answer.name], part);
  });
  attempt(check)();
  attempt(watch)();
}

if (name) studyPage();
else startPage();
