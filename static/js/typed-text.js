"use strict";

// Text typed into a field with data-kept stays until it is saved or cancelled. It outlives the replacement
// of the page's live parts, a reload and a visit to another page in the same window.

const keptFields = (root = document) => [...root.querySelectorAll("[data-kept]")];
const typedKey = (field) => `typed ${document.body.dataset.user} ${location.pathname} ${field.id}`;

function forgetTyped(field) {
  sessionStorage.removeItem(typedKey(field));
  field.removeAttribute("data-unsaved");
}

function restoreTyped() {
  for (const field of keptFields()) {
    const text = sessionStorage.getItem(typedKey(field));
    if (text === null || field.hasAttribute("data-unsaved")) continue;
    field.value = text;
    field.toggleAttribute("data-unsaved", true);
    field.closest("details")?.toggleAttribute("open", true);
  }
}

document.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-kept]")) return;
  sessionStorage.setItem(typedKey(target), target.value);
  target.toggleAttribute("data-unsaved", true);
  // After a refusal the field's own text is what was refused, not what is saved.
  if (target.value === target.defaultValue && !target.form.querySelector("[role=alert]")) forgetTyped(target);
});

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-cancel]")) keptFields(target.form).forEach(forgetTyped);
});

// A plain form that is refused comes back from the server with its text.
document.addEventListener("submit", ({ target, defaultPrevented }) => {
  if (!defaultPrevented) keptFields(target).forEach(forgetTyped);
});

// What was typed on while the request was under way is not saved yet.
document.addEventListener("htmx:beforeOnLoad", ({ detail: { xhr, requestConfig } }) => {
  if (xhr.status !== 200 || requestConfig.verb !== "post") return;
  for (const field of keptFields(requestConfig.elt)) {
    if (field.value === requestConfig.formData.get(field.name)) forgetTyped(field);
  }
});

// htmx gives the focus back to a field with the same id, but cannot place the caret in text that is not there yet.
let caret;

for (const name of ["htmx:beforeSwap", "htmx:oobBeforeSwap"]) {
  document.addEventListener(name, () => {
    const field = document.activeElement;
    if (field.matches("[data-kept]")) caret = { field, range: [field.selectionStart, field.selectionEnd] };
  });
}

new MutationObserver(() => {
  restoreTyped();
  const successor = caret && !caret.field.isConnected && byId(caret.field.id);
  if (successor && [successor, document.body].includes(document.activeElement)) {
    successor.focus({ preventScroll: true });
    successor.setSelectionRange(...caret.range);
  }
  caret = null;
}).observe(byId("content"), { childList: true, subtree: true });

restoreTyped();
