"use strict";

const byId = (id) => document.getElementById(id);
const fold = (text) => text.toLowerCase().replaceAll("ё", "е");
// As SEARCHED_AS in apps/core/letters.py: a search does not tell Latin letters from the Cyrillic that they look like.
const [LOOKS, MEANS] = ["abcehkmoptxy–—−‑", "авсенкмортху----"];
const searchKey = (text) => [...fold(text)].map((sign) => MEANS[LOOKS.indexOf(sign)] ?? sign).join("");

// A form or a link with data-wait takes seconds: the page says so and ignores a second press.
const DOCUMENT_WAIT = "Документ формируется, это может занять до минуты. Скачивание начнётся само.";
const isBusy = (control) => control.getAttribute("aria-disabled") === "true";

function setBusy(control, busy) {
  control.setAttribute("aria-disabled", busy);
  const awaited = document.querySelector("[aria-disabled=true]")?.closest("[data-wait]");
  byId("waiting").hidden = !awaited;
  byId("waiting").textContent = awaited ? awaited.dataset.wait || DOCUMENT_WAIT : "";
}

// The buttons above the form of a calculation's data act on what is saved, not on what is typed.
const UNSAVED_QUESTION = "Изменения исходных данных не сохранены и будут потеряны. Продолжить с прежними данными?";
const UNSAVED_JUSTIFICATION = "Обоснование изменено, но не сохранено: в расчёт оно не попадёт. Продолжить?";

for (const name of ["input", "paste"]) {
  byId("data-form")?.addEventListener(name, ({ target, currentTarget }) => {
    if (!target.matches(".narrowing")) currentTarget.toggleAttribute("data-unsaved", true);
  });
}

document.addEventListener("submit", (event) => {
  const { wait } = event.target.dataset;
  const dropsEdits = event.target.closest("#state, #chain") && byId("data-form")?.hasAttribute("data-unsaved");
  const skipsText = event.target.closest("#state") && document.querySelector("#checks [data-unsaved]");
  const question = event.target.dataset.confirm ?? (dropsEdits ? UNSAVED_QUESTION : skipsText && UNSAVED_JUSTIFICATION);
  // Any other step would cancel the page's wait for this one, while the server carried it out all the same.
  const isWaiting = document.querySelector("form[data-wait] [aria-disabled=true]");
  if (isWaiting || (question && !confirm(question))) event.preventDefault();
  else if (wait) setBusy(event.target.querySelector("button"), true);
});

// The Back button may bring the page back just as it was left.
addEventListener("pageshow", ({ persisted }) => {
  if (persisted) for (const control of document.querySelectorAll("[aria-disabled=true]")) setBusy(control, false);
});

// A browser does not tell the page when a plain download ends, so the script fetches the file itself.
async function download(address) {
  const answer = await fetch(address);
  const [, encoded] = answer.headers.get("Content-Disposition").match(/filename\*=utf-8''(.+)/);
  const href = URL.createObjectURL(await answer.blob());
  Object.assign(document.createElement("a"), { href, download: decodeURIComponent(encoded) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[data-wait]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (isBusy(link)) return;
  setBusy(link, true);
  // What is not a file is a refusal or the login page, and the browser shows those best.
  await download(link.href).catch(() => location.assign(link.href));
  setBusy(link, false);
});

(document.querySelector("[aria-invalid=true]") ?? {}).focus?.();

// A long drop-down list comes with the chosen object alone, and a search box finds the others.
const MOST_OFFERED = 50;

function findInPage(select, text) {
  select.choices ??= JSON.parse(select.dataset.choices).map(([id, label]) => ({ id, label, folded: searchKey(label) }));
  const phrase = searchKey(text).trim();
  const words = phrase.split(/\s+/);
  const found = select.choices.filter(({ folded }) => words.every((word) => folded.includes(word)));
  found.sort((one, other) => other.folded.includes(phrase) - one.folded.includes(phrase));
  return [{ count: found.length, results: found.slice(0, MOST_OFFERED) }];
}

function findOnServer(select, text) {
  const query = new URLSearchParams({ q: text.replaceAll(" / ", " "), page_size: MOST_OFFERED });
  const fetchPage = async (source) => {
    const answer = await fetch(`${source}&${query}`);
    if (!answer.ok) throw new Error(answer.status);
    return answer.json();
  };
  return Promise.all(JSON.parse(select.dataset.sources).map(fetchPage)).catch(() => null);
}

async function offer(select, text) {
  const asked = (select.asked = {});
  const pages = await (select.dataset.choices ? findInPage : findOnServer)(select, text);
  if (select.asked !== asked) return;
  for (const option of [...select.options].slice(1)) if (!option.selected) option.remove();
  const found = (pages ?? []).flatMap((page) => page.results);
  const count = (pages ?? []).reduce((sum, page) => sum + page.count, 0);
  for (const each of found) if (`${each.id}` !== select.value) select.add(new Option(each.label ?? each.title, each.id));
  const more = count > found.length ? `, в списке первые ${found.length}` : "";
  select.nextElementSibling.textContent = pages ? `Найдено: ${count}${more}` : "Сервер не ответил. Повторите поиск.";
}

function addSearchBoxes(root) {
  for (const select of root.querySelectorAll("select[data-sources], select[data-choices]")) {
    const box = Object.assign(document.createElement("input"), { type: "search", className: "narrowing", placeholder: "Найти в списке" });
    box.setAttribute("aria-label", `Найти в списке: ${select.getAttribute("aria-label") ?? select.labels[0]?.textContent}`);
    select.before(box);
    select.insertAdjacentHTML("afterend", '<div class="hint" aria-live="polite"></div>');
    let timer;
    box.addEventListener("input", () => {
      clearTimeout(timer);
      timer = setTimeout(() => offer(select, box.value), 200);
    });
    box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      select.focus();
    });
    for (const name of ["focus", "pointerenter"]) select.addEventListener(name, () => select.asked || offer(select, box.value));
  }
}

addSearchBoxes(document);

async function pasteInto(field, text) {
  if (field.dataset.sources && text) await offer(field, text);
  const option = [...(field.options ?? [])].find((each) => [text, `«${text}»`].map(fold).includes(fold(each.text)));
  field.value = option?.value ?? text;
}

// Another empty row for a table of a form, made from the table's template.
function addRow(prefix) {
  const total = byId(`id_${prefix}-TOTAL_FORMS`);
  const body = byId(`${prefix}-rows`);
  body.insertAdjacentHTML("beforeend", byId(`${prefix}-template`).innerHTML.replaceAll("__prefix__", total.value++));
  addSearchBoxes(body.lastElementChild);
  return body.lastElementChild;
}

document.addEventListener("click", ({ target }) => {
  if (target.dataset?.addRow) addRow(target.dataset.addRow).querySelector("input, select").focus();
});

// Cells copied from a spreadsheet fill such a table rightwards and downwards from the focused field.
document.addEventListener("paste", (event) => {
  const start = document.activeElement.closest(".rows td");
  const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
  if (!start || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const prefix = start.closest(".rows").querySelector("[data-add-row]").dataset.addRow;
  let row;
  for (const line of text.split(/\r?\n/)) {
    row = row ? (row.nextElementSibling ?? addRow(prefix)) : start.parentElement;
    for (const [offset, cell] of line.split("\t").entries()) {
      const field = row.cells[start.cellIndex + offset]?.querySelector("select, input:not([type=checkbox], .narrowing)");
      if (field) pasteInto(field, cell.trim());
    }
  }
});

// A request that failed must not pass for a saved edit. One that met a busy database is sent again.
const SESSION_ENDED = "Изменение не сохранено: сеанс истёк. Войдите в другой вкладке и обновите эту страницу.";
const FAILURES = {
  401: SESSION_ENDED,
  403: SESSION_ENDED,
  busy: "Изменение пока не сохранено: база данных занята. Не закрывайте страницу, сохранение повторится само.",
  other: "Изменение не сохранено: сервер не ответил. Повторите ввод или обновите страницу.",
};

document.addEventListener("htmx:afterRequest", ({ detail: { xhr, requestConfig } }) => {
  const { status } = xhr;
  const { elt, verb, path } = requestConfig;
  const answered = (status >= 200 && status < 300) || status === 409 || status === 422;
  const pauseS = status === 503 && Number(xhr.getResponseHeader("Retry-After"));
  byId("connection").hidden = answered;
  byId("connection").textContent = FAILURES[pauseS ? "busy" : status] ?? FAILURES.other;
  if (answered) return;
  elt.closest("[data-sent]")?.removeAttribute("data-sent");
  if (!pauseS) return;
  elt.toggleAttribute("data-queued", true);
  setTimeout(() => elt.hasAttribute("data-queued") && htmx.ajax(verb, path, { source: elt }), pauseS * 1000);
});

// The card page. The server sends every live part; only those that changed are replaced,
// so scroll position, focus and half-typed text elsewhere stay as they are.

const isBeingEdited = (part) =>
  part.querySelector(".attempt") ||
  [...part.querySelectorAll("input, textarea")].some((input) => input.value !== input.defaultValue || input.checked !== input.defaultChecked) ||
  [...part.querySelectorAll("option")].some((option) => option.selected && !option.defaultSelected && option.value);

const ticksOf = (part) => `[${[...part.querySelectorAll("[type=checkbox]")].map((box) => box.checked)}]`;

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.verb !== "post" || !detail.elt.closest("#card")) return;
  const others = [...document.querySelectorAll(".blank > .row")].filter((row) => !row.contains(detail.elt));
  detail.parameters.known = others.map((row) => row.dataset.digest).join(" ");
});

// htmx drops a request that waits its turn if its form is replaced meanwhile.
document.addEventListener("htmx:confirm", ({ detail }) => {
  if (detail.elt.closest("#checks")) detail.elt.toggleAttribute("data-queued", true);
});

document.addEventListener("htmx:beforeRequest", ({ detail }) => {
  detail.elt.removeAttribute("data-queued");
  const part = detail.elt.closest("[data-digest]");
  if (part) part.dataset.sent = ticksOf(part);
});

document.addEventListener("htmx:oobBeforeSwap", (event) => {
  const { target, fragment } = event.detail;
  const fresh = fragment.firstElementChild ?? fragment;
  if (target.id === "state" && target.dataset.hasBlank !== fresh.dataset.hasBlank) location.reload();
  if (!target.dataset.digest) return;
  // Ticks made since the request left are waiting in the queue; replacing their row would drop them.
  const keep = target.dataset.sent
    ? target.dataset.sent !== ticksOf(target)
    : target.dataset.digest === fresh.dataset.digest || (target.matches(".row") && isBeingEdited(target));
  if (keep || target.querySelector("[data-queued]")) event.preventDefault();
});

function loadDetails(button) {
  const target = byId(button.getAttribute("aria-controls"));
  htmx.ajax("GET", button.dataset.details, { source: target, target, swap: "innerHTML" });
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-details]");
  if (!button) return;
  const details = byId(button.getAttribute("aria-controls"));
  const opening = !details.classList.contains("open");
  details.classList.toggle("open", opening);
  if (opening) loadDetails(button);
  filterRows();
});

document.addEventListener("card-updated", () => {
  if (!byId("calculating")) {
    for (const details of document.querySelectorAll(".details.open")) {
      loadDetails(details.previousElementSibling.querySelector("[data-details]"));
    }
  }
  filterRows();
  const asked = document.querySelector("[data-focus]");
  asked?.removeAttribute("data-focus");
  asked?.focus();
});

function filterRows() {
  if (!byId("row-search")) return;
  const words = searchKey(byId("row-search").value).split(/\s+/);
  const kind = byId("row-filter").value;
  let group;
  for (const part of document.querySelectorAll(".blank > .group, .blank > .row")) {
    if (part.classList.contains("group")) {
      group = part;
      group.hidden = true;
      continue;
    }
    const button = part.querySelector("[data-details]");
    const text = searchKey(`${group.querySelector("span").textContent} ${part.rows[0].cells[0].textContent} ${button.textContent}`);
    const matches = (!kind || part.classList.contains(kind)) && words.every((word) => text.includes(word));
    // A row that has just been mended stays under the cursor, although it no longer matches.
    const wanted = matches || part.contains(document.activeElement);
    const details = part.nextElementSibling;
    const isOpen = details.classList.contains("open");
    part.hidden = !wanted;
    details.hidden = !(wanted && isOpen);
    button.setAttribute("aria-expanded", isOpen);
    if (wanted) group.hidden = false;
  }
  for (const table of document.querySelectorAll(".blank")) table.hidden = !table.querySelector(".row:not([hidden])");
  for (const option of byId("group-jump").options) option.disabled = Boolean(option.value && byId(option.value).hidden);
  const [shown, all] = [":not([hidden])", ""].map((state) => document.querySelectorAll(`.blank > .row${state}`).length);
  byId("no-rows").hidden = shown > 0;
  byId("row-count").textContent = shown < all ? `${shown} из ${all}` : "";
}

// What a new search finds starts at the top of the blank, wherever the page was scrolled to.
function search() {
  filterRows();
  const blank = byId("row-search").closest("section");
  if (blank.getBoundingClientRect().top < 0) blank.scrollIntoView();
}

byId("row-search")?.addEventListener("input", search);
byId("row-filter")?.addEventListener("change", search);
byId("group-jump")?.addEventListener("change", ({ target }) => {
  byId(target.value)?.scrollIntoView();
  target.value = "";
});

// As in a spreadsheet: ↑ and ↓ move between cells, Esc drops what was typed.
document.addEventListener("keydown", (event) => {
  const row = event.target.closest?.(".blank > .row");
  if (!row) return;
  const isCell = event.target.matches(".value > input");
  if (event.key === "Escape") {
    if (isCell) event.target.value = event.target.defaultValue;
    row.querySelector("[data-cancel]")?.click();
  } else if (isCell && (event.key === "ArrowDown" || event.key === "ArrowUp")) {
    const rows = [...document.querySelectorAll(".blank > .row:not([hidden])")].filter((each) =>
      each.querySelector(".value > input"),
    );
    const next = rows[rows.indexOf(row) + (event.key === "ArrowDown" ? 1 : -1)];
    const cell = next?.querySelector(`.value > [name=${event.target.name}]`) ?? next?.querySelector(".value > input");
    event.preventDefault();
    cell?.select();
    cell?.focus();
  }
});
