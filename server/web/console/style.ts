/** What the console adds to the site's stylesheet. */
export const CONSOLE_CSS = `
.colophon { display: none; } /* It says that all times are UTC, and here they may be local. */
.lead .badge { font-family: var(--sans); vertical-align: 0.1em; }
.masthead form { margin: 0; }
.masthead button { padding: 0; border: 0; font-weight: 400; text-decoration: underline; text-underline-offset: 0.15em; }

.steps { display: flex; flex-wrap: wrap; gap: 0.25rem 1.25rem; max-width: none; margin: 0 0 1.5rem; padding: 0;
  list-style-position: inside; color: var(--soft); font-size: 0.9rem; }
.steps [aria-current] { border-bottom: 3px solid var(--navy); color: var(--ink); font-weight: 600; }

.notice, .field, details { max-width: 44rem; }
.notice h2 { margin: 0 0 0.5rem; padding: 0; border: 0; color: var(--tone, var(--navy)); font-size: 1.2rem; }
.notice, .hint, .field-error, legend { overflow-wrap: anywhere; }
.notice p, .field-error { white-space: pre-line; }
.field.invalid { padding-left: 0.75rem; border-left: 4px solid var(--red); }
.field > input[inputmode="numeric"]:is([type="text"]) { width: 12rem; }
.field > input[type="file"] { width: 100%; }
legend { float: left; width: 100%; padding: 0; }
legend + * { clear: both; }
.choice .hint { margin: 0; }
textarea { display: block; }
textarea.code { font: 0.875rem / 1.5 var(--mono); }
details { margin: 0 0 1.25rem; }
details[open] > :not(summary) { margin-left: 1.1rem; }
summary { padding: 0.25rem 0; color: var(--link); font-weight: 600; cursor: pointer; }
details[open] > summary { margin-bottom: 0.75rem; }
form > .actions:last-child { margin-top: 1.75rem; }
td button { padding: 0.15rem 0.6rem; }
td form { margin: 0; }
.facts > dd { overflow-wrap: anywhere; }
`;
