/** What the console adds to the site's stylesheet. Colours are the site's variables, so both its themes hold. */
export const CONSOLE_CSS = `
html { scroll-padding-bottom: 10rem; } /* Keeps the focused field clear of the main buttons. */
main { padding-bottom: 1rem; }
.colophon, [hidden] { display: none; }
.lead .badge { font-family: var(--sans); vertical-align: 0.1em; }
.masthead form { margin: 0; }
.masthead button, button.link { padding: 0.15rem 0; border: 0; background: none; color: var(--link); font-weight: 400;
  text-align: left; text-decoration: underline; text-underline-offset: 0.15em; }
.masthead button { color: inherit; }
h2.near { margin: 1.75rem 0 0.75rem; padding: 0; border: 0; font-size: 1.3rem; }

.steps { display: flex; flex-wrap: wrap; gap: 0.25rem 1.25rem; max-width: none; margin: 0 0 1.25rem; padding: 0;
  list-style-position: inside; color: var(--soft); font-size: 0.9rem; }
.steps [aria-current] { border-bottom: 3px solid var(--navy); color: var(--ink); font-weight: 600; }

.actions.main { position: sticky; bottom: 0; z-index: 1; gap: 0.5rem 1.25rem; margin: 1.5rem 0 0; padding: 0.75rem 0;
  border-top: 1px solid var(--line); background: var(--paper); }
.actions.main > .field { flex: 0 0 100%; max-width: none; margin: 0; }
.actions.main .choice { margin: 0.25rem 0; }

.notice, .field, details { max-width: 44rem; }
.notice h2 { margin: 0 0 0.5rem; padding: 0; border: 0; color: var(--tone, var(--navy)); font-size: 1.2rem; }
.notice, .hint, .field-error, legend, pre, button, .facts > dd { overflow-wrap: anywhere; }
.notice p, .field-error { white-space: pre-line; }
.field.invalid { padding-left: 0.75rem; border-left: 4px solid var(--red); }
.field > input[inputmode="numeric"]:is([type="text"]) { width: 12rem; }
.field > input[type="file"] { width: 100%; }
legend { float: left; width: 100%; padding: 0; }
legend + * { clear: both; }
.choice .hint { margin: 0; }
textarea { display: block; }
textarea.code { font: 0.875rem / 1.5 var(--mono); }
details { margin: 0 0 1rem; }
details[open] > :not(summary) { margin-left: 1.1rem; }
summary { padding: 0.25rem 0; color: var(--link); font-weight: 600; cursor: pointer; }
details[open] > summary { margin-bottom: 0.75rem; }
td button { padding: 0.15rem 0.6rem; overflow-wrap: normal; }
td .hint { display: block; }
.scroll > table { width: auto; min-width: min(100%, 44rem); }
.facts:empty { display: none; }

.item { display: flex; flex-wrap: wrap; gap: 0.25rem 0.6rem; align-items: center; margin: 0.4rem 0; }
.item label { font-weight: 400; }
.item select { min-width: 0; }
input.amount { width: 5.5rem; }
.ticks { columns: 9.5rem; }
.ticks .choice { margin: 0 0 0.5rem; break-inside: avoid; }

.kinds { display: grid; grid-template-columns: repeat(auto-fill, minmax(16rem, 1fr)); gap: 1rem; max-width: none;
  padding: 0; list-style: none; }
.kinds li { padding: 0.75rem 1rem; border: 1px solid var(--line); background: var(--wash); }
.kinds a { display: block; font-size: 1.1rem; font-weight: 600; }

.tasks { padding-left: 1.6rem; }
.tasks > li { padding: 0.75rem 0 0.25rem; border-top: 1px solid var(--line); }
.tasks > li::marker { color: var(--soft); font-weight: 600; }
.tasks h3 { margin: 0 0 0.25rem; font: 600 1.1rem / 1.4 var(--sans); }
.tasks p, .tasks details, .tasks .actions { margin-bottom: 0.5rem; }
.tasks summary { padding: 0; }

@media (max-height: 30rem) { .actions.main { position: static; } }
@media (max-width: 40rem) {
  .masthead nav { column-gap: 0.9rem; font-size: 0.875rem; }
  .steps { gap: 0.25rem 0.6rem; font-size: 0.8rem; }
  .actions.main { font-size: 0.9rem; }
  input.amount { width: 3.75rem; }
  .scroll > table { font-size: 0.9rem; }
}
@media print { .actions.main { display: none; } }
`;
